// Says on a record when a later revision or release would judge it otherwise.
import { addressOf } from "../address.js";
import { json } from "../api.js";
import { el, fill } from "../dom.js";
import { signed } from "../plots/numbers.js";
import { problemBox } from "../problems.js";
import { statusText, t } from "../words.js";

const MOST_LINES = 6;

/** Stays empty where the record would be judged as it was. */
export function judgedToday(id) {
  const region = el("div");
  json(`v1/evaluations/${encodeURIComponent(id)}/today`).then((today) => today.judged_otherwise && warning(today), problemBox).then((content) => fill(region, content));
  return region;
}

function warning({ verdict, provisional, refusal, ruleset, later_revision, engine_version, differences }) {
  const given = verdict && t(provisional ? "bracketed" : "today.plain", { text: statusText(verdict), aside: t("provisional") });
  const values = { verdict: given, version: `${ruleset.id} ${ruleset.version}`, release: engine_version };
  return el("div", { class: "caution", role: "alert" },
    el("strong", {}, `△ ${t(verdict ? "today.otherwise" : "today.refused", values)}`),
    el("p", {}, t(later_revision ? "today.by_revision" : "today.by_release", values)),
    [refusal, ...differenceLines(differences)].map((line) => line && el("small", {}, line)),
    later_revision && el("p", {}, el("a", { href: addressOf("audit", { ruleset: ruleset.id }) }, t("today.history"))),
  );
}

/** A line for each rule whose status differs, with its margin if that moved. */
export function differenceLines(differences) {
  const shown = (status) => (status ? statusText(status) : "–");
  const lines = differences.filter(({ rule, field }) => rule && field === "status").map(({ rule, before, after }) => {
    const margin = differences.find((other) => other.rule === rule && other.field === "margin");
    const text = `${rule}: ${shown(before)} → ${shown(after)}`;
    return margin ? t("bracketed", { text, aside: `${t("column.margin")} ${signed(margin.before)} → ${signed(margin.after)}` }) : text;
  });
  return lines.length > MOST_LINES ? [...lines.slice(0, MOST_LINES), t("more", { count: lines.length - MOST_LINES })] : lines;
}
