// Asks whether the ports and conditions in the files' names are to be used.
import { button, el } from "../dom.js";
import { joined, t } from "../words.js";
import { groupsOf } from "./groups.js";
import { answerText, questionsFor } from "./questions.js";

const unusedAnswers = (entry) => questionsFor(entry).filter(({ named, value }) => named !== undefined && value === undefined);

export const hasUnusedName = (entry) => entry.byName === undefined && unusedAnswers(entry).length > 0;

export function namesOffer(draft, change) {
  if (draft.document || !draft.entries.some(hasUnusedName)) return null;
  const decide = (byName) => () => change(() => draft.entries.forEach((entry) => (entry.byName ??= byName)));
  const example = ([entry, ...others]) => el("li", {}, `${entry.file.name} → `,
    joined(unusedAnswers(entry).map(({ label, named, options }) => t("labelled", { label, text: answerText({ options, value: named }) }))),
    others.length > 0 && el("small", {}, t("names.likewise", { count: others.length })),
  );
  return el("div", { class: "question", id: "names", role: "group", "aria-labelledby": "names-title" },
    el("strong", { id: "names-title" }, t("names.ask")),
    el("ul", {}, groupsOf(draft).map((group) => group.filter(hasUnusedName)).filter((group) => group.length).map(example)),
    el("div", { class: "actions" }, button(t("names.use"), decide(true), { class: "primary" }), button(t("names.ignore"), decide(false))),
  );
}
