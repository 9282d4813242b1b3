// The answers about the last unit's files are offered for the next: neither assumed nor silently dropped.
import { button, el } from "../dom.js";
import { joined, t } from "../words.js";
import { groupsOf, layoutOf } from "./groups.js";
import { readName } from "./names.js";
import { answerText, questionsFor } from "./questions.js";

// These are claims about one unit or one sweep.
const NOT_KEPT = /^(serial|sample|informative|band\/)/;

/** Newer answers take the place of those about the same kind of file. */
export function keepAnswers(draft, leaving) {
  const told = leaving.filter((entry) => entry.contents && (entry.stored || Object.keys(entry.answers).length));
  const later = told.map((entry) => ({
    ...kindOf(entry),
    quantity: questionsFor(entry).find(({ path }) => path === "quantity")?.value,
    answers: Object.fromEntries(Object.entries(entry.answers).filter(([path]) => !NOT_KEPT.test(path))),
  }));
  const replaced = (old) => later.some(({ layout, name }) => layout === old.layout && name === old.name);
  draft.answered = [...draft.answered.filter((old) => !replaced(old)), ...later];
}

/** What all earlier files of this kind agree on, and nothing has said of this one. */
export function offerFor(entry) {
  if (!entry.contents || entry.offered || !entry.draft.plan) return [];
  const { layout, name } = kindOf(entry);
  const alike = entry.draft.answered.filter((old) => old.layout === layout);
  const sameName = alike.filter((old) => old.name === name);
  const [first, ...others] = sameName.length ? sameName : alike;
  const agreed = Object.entries(first?.answers ?? {}).filter(([path, value]) => others.every(({ answers }) => answers[path] === value));
  if (!agreed.length) return [];
  const settled = questionsFor(entry).filter(({ value, named }) => value !== undefined || named !== undefined).map(({ path }) => path);
  const answers = Object.fromEntries(agreed.filter(([path]) => !settled.includes(path)));
  return questionsFor({ ...entry, answers: { ...answers, ...entry.answers } }).filter(({ path, named }) => path in answers && named === undefined);
}

export const hasOffer = (entry) => offerFor(entry).length > 0;

export function earlierOffer(draft, change) {
  const waiting = draft.document ? [] : draft.entries.filter(hasOffer);
  if (!waiting.length) return null;
  const decide = (taken) => () => change(() => {
    for (const entry of waiting) {
      if (taken) for (const { path, value } of offerFor(entry)) entry.answers[path] = value;
      entry.offered = true;
    }
  });
  const line = (entry) => el("li", {}, `${entry.file.name} → `,
    joined(offerFor(entry).map((question) => t("labelled", { label: question.label, text: answerText(question) }))));
  return el("div", { class: "question", id: "earlier", role: "group", "aria-labelledby": "earlier-title" },
    el("strong", { id: "earlier-title" }, t("earlier.ask")),
    el("ul", {}, groupsOf(draft).map((group) => group.find((entry) => waiting.includes(entry))).filter(Boolean).map(line)),
    el("div", { class: "actions" }, button(t("earlier.use"), decide(true), { class: "primary" }), button(t("earlier.ignore"), decide(false))),
  );
}

/** A number in a name may be the unit's serial. */
function kindOf(entry) {
  return { layout: layoutOf(entry), name: readName({ ...entry, path: entry.file.name }).pattern.replace(/\d+/g, "#") };
}
