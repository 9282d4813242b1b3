// House limits: the sets that exist, and the way to a draft.
import { addressOf } from "../address.js";
import { json } from "../api.js";
import { table } from "../blocks.js";
import { el } from "../dom.js";
import { session } from "../session.js";
import { lang, t } from "../words.js";
import { draftForm } from "./draft.js";

const HEADS = ["house.id", "house.builds_on", "house.limits", "house.actions"];

const mayPublish = () => session.identity.open || session.identity.role === "editor";

export async function houseView({ ruleset, published }, form) {
  const { items } = await json("v1/page/house-sets", { query: { lang } });
  if (form === "draft") return draftForm(items.find(({ id }) => id === ruleset)?.next_draft, mayPublish());
  const fresh = items.find(({ id }) => id === published);
  return [
    el("div", { class: "title" },
      el("h1", {}, t("nav.house")),
      el("a", { class: "button primary", href: addressOf("house/draft") }, t("house.new")),
    ),
    el("p", { class: "muted" }, t("house.about")),
    fresh && el("p", { role: "status" }, el("strong", {}, t("house.published", fresh))),
    el("section", { class: "panel" },
      items.length ? table(HEADS.map((key) => ({ head: t(key) })), items.map(row)) : el("p", { class: "empty" }, t("house.none_yet")),
    ),
  ];
}

function row({ id, version, org, base, private: hidden, limits, notices, next_draft }) {
  return el("tr", {},
    el("td", {}, `${id} ${version}`, el("small", {}, t(hidden ? "house.private_to" : "house.public_by", { org }))),
    el("td", {}, base, notices.map((text) => el("small", {}, `! ${text}`))),
    el("td", {}, limits.join("\n")),
    el("td", {},
      el("div", {}, el("a", { href: addressOf("compare", { ruleset: id, old: "base" }) }, t("house.compare"))),
      next_draft && el("div", {}, el("a", { href: addressOf("house/draft", { ruleset: id }) }, t("house.revise"))),
    ),
  );
}
