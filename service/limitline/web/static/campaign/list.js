// The organisation's campaigns, the newest first.
import { addressOf } from "../address.js";
import { el } from "../dom.js";
import { pagedTable } from "../paged.js";
import { mayStore } from "../session.js";
import { momentText, statusText, t } from "../words.js";
import { stateBadge } from "./issue.js";

const HEADS = ["column.equipment", "campaign.state", "campaign.issued_verdict", "campaign.steps", "ruleset", "campaign.opened", "receipt.org"];

export async function campaignList() {
  const list = await pagedTable("v1/campaigns", {}, HEADS.map((key) => t(key)), row);
  return [
    el("div", { class: "title" },
      el("div", {}, el("h1", {}, t("nav.campaigns")), el("p", { class: "muted" }, t("campaign.about"))),
      mayStore() && el("div", { class: "actions" }, el("a", { class: "button primary", href: addressOf("campaigns/new") }, t("campaign.new"))),
    ),
    list ?? el("p", { class: "panel empty", role: "status" }, t("campaign.none")),
  ];
}

function row({ id, equipment, state, issued, verdict, steps, ruleset, created_at, org }) {
  const name = [equipment.type, equipment.model, equipment.serial].filter(Boolean).join(" / ");
  return el("tr", {},
    el("td", {}, el("a", { href: addressOf(`campaigns/${id}`) }, name), equipment.company && el("small", {}, equipment.company)),
    el("td", {}, stateBadge({ state, issued })),
    el("td", { class: verdict && `status ${verdict}` }, verdict ? statusText(verdict) : "–"),
    [String(steps), `${ruleset.id} ${ruleset.version}`, momentText(created_at), org].map((text) => el("td", {}, text)),
  );
}
