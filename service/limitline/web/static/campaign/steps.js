// The steps that a campaign has gathered, void ones too.
import { addressOf } from "../address.js";
import { button, el } from "../dom.js";
import { loadInto } from "../problems.js";
import { correct, replaceButton, standingBadge, voidButton } from "../record/standing.js";
import { joined, statusText, t } from "../words.js";

const FILES_LISTED = 4;

/** With an `origin`, a step can be corrected, replaced or voided. */
export function stepsPanel({ evaluations, issued, ruleset }, draft, origin) {
  const outcome = el("div");
  const line = ({ id, tested_on, verdict, standing, reason, files }, index) => {
    const rest = files.length - FILES_LISTED;
    return el("li", { class: standing !== "valid" && "withdrawn" },
      el("div", { class: "title" },
        el("a", { href: addressOf(`evaluations/${id}`) }, t("campaign.step", { number: index + 1, day: tested_on })),
        standingBadge(standing) || el("span", { class: `badge ${verdict}` }, statusText(verdict)),
      ),
      el("small", {}, joined([...files.slice(0, FILES_LISTED), rest > 0 && t("more", { count: rest })]) || t("campaign.typed_step")),
      reason && el("small", {}, t("labelled", { label: statusText(verdict), text: reason })),
      origin && standing === "valid" && el("div", { class: "actions" },
        button(`${t("record.correct")}…`, () => loadInto(outcome, () => correct(origin, { step: id, tested_on, ruleset })), { class: "link" }),
        replaceButton(id, draft, () => {}, { class: "link" }),
        voidButton(id, { class: "link" }),
      ),
    );
  };
  const issue = (id, index) => el("li", {}, el("a", { href: addressOf(`evaluations/${id}`) }, t("campaign.issue_number", { number: index + 1 })));
  return el("section", { class: "panel history", "aria-labelledby": "steps-title" },
    el("h2", { id: "steps-title" }, t("campaign.steps")),
    evaluations.length ? el("ul", { class: "lines" }, evaluations.map(line), issued.map(issue)) : el("p", { class: "muted" }, t("campaign.no_steps")),
    outcome,
  );
}
