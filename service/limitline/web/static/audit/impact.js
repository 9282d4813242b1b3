// The stored verdicts that one version judges otherwise.
import { addressOf } from "../address.js";
import { json } from "../api.js";
import { table } from "../blocks.js";
import { button, el, fill } from "../dom.js";
import { loadInto } from "../problems.js";
import { joined, statusText, t } from "../words.js";
import { differenceLines } from "./today.js";

const HEADS = ["column.equipment", "tested_on", "impact.stored", "impact.after", "column.why"];
// Each record is judged again, so a large store is examined a part at a time.
const PAGES_AT_ONCE = 10;

/** Of a held `version`, once asked for; or of a `draft`, at once. */
export function impactOf(ruleset, version, draft) {
  const region = el("div", { class: "impact" });
  const found = { items: [], examined: 0, elsewhere: 0, cursor: null };

  async function examine() {
    fill(region, el("p", { role: "status" }, t("impact.working")));
    for (let pages = 0; pages < PAGES_AT_ONCE && (!pages || region.isConnected); pages++) {
      const page = await json(`v1/rulesets/${encodeURIComponent(ruleset)}/impact`, { query: { version, cursor: found.cursor }, body: draft ?? new Blob() });
      found.items.push(...page.items);
      found.examined += page.examined;
      found.elsewhere += page.changed_elsewhere;
      found.cursor = page.next;
      if (!page.next) break;
    }
    const counts = { changed: found.items.length, examined: found.examined };
    return [
      el("p", { role: "status" }, el("strong", {}, t(found.cursor ? "impact.so_far" : "impact.total", counts))),
      found.elsewhere > 0 && el("p", {}, t("impact.elsewhere", { count: found.elsewhere })),
      found.items.length > 0 && table(HEADS.map((key) => ({ head: t(key) })), found.items.map(row)),
      found.cursor && button(t("impact.go_on"), () => loadInto(region, examine)),
    ];
  }

  if (draft) {
    loadInto(region, examine);
    return region;
  }
  return fill(region, el("div", { class: "actions" }, button(t("impact.show", { version }), () => loadInto(region, examine))));
}

function row({ id, equipment, tested_on, before, after, refusal, differences }) {
  return el("tr", {},
    el("td", {}, el("a", { href: addressOf(`evaluations/${id}`) }, joined([equipment.type, equipment.model, equipment.serial]))),
    el("td", {}, tested_on),
    el("td", { class: `status ${before}` }, statusText(before)),
    el("td", { class: `status ${after ?? "fail"}` }, after ? statusText(after) : t("impact.refused")),
    el("td", {}, refusal ?? differenceLines(differences).join("\n")),
  );
}
