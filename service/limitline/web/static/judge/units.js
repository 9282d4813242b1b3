// Two units' files are never judged as one unless the user says that they are one.
import { button, el } from "../dom.js";
import { joined, t } from "../words.js";
import { removeEntries } from "./draft.js";
import { layoutOf } from "./groups.js";
import { readName } from "./names.js";
import { isOpen, questionsFor } from "./questions.js";
import { overlap, spanOf } from "./spans.js";

/** Why the files may be of more than one unit, as a phrase's `code` and its `names`; or null. */
export function doubtOf(draft) {
  if (draft.units || draft.document || draft.statistics) return null;
  const files = draft.entries.filter(({ contents }) => contents);
  const doubts = { stored: afterStoring, serials: differentSerials, numbered: numberedAlike, repeated: measuredTwice };
  for (const [code, find] of Object.entries(doubts)) {
    const names = find(files, draft);
    if (names) return { code, names };
  }
  return null;
}

export function unitsQuestion(draft, change) {
  const say = (units) => () => change(() => (draft.units = units));
  if (draft.units === "several") {
    return el("p", { class: "note" }, t("units.apart"), " ", button(t("units.undo"), say(null), { class: "link" }));
  }
  const doubt = doubtOf(draft);
  if (!doubt) return null;
  const dropStored = () => change(() => {
    removeEntries(draft, draft.entries.filter(({ stored }) => stored));
    delete draft.equipment.serial;
  });
  const otherwise = doubt.code === "stored" ? button(t("units.next"), dropStored) : button(t("units.several"), say("several"));
  return el("div", { class: "question", id: "units", role: "group", "aria-labelledby": "units-title" },
    el("strong", { id: "units-title" }, t("units.ask")),
    el("p", {}, t(`units.${doubt.code}`, { names: joined(doubt.names) }), draft.campaign && ` ${t("units.in_campaign")}`),
    el("div", { class: "actions" }, !draft.campaign && otherwise, button(t("units.one"), say("one"))),
  );
}

function afterStoring(files, draft) {
  const stored = draft.entries.filter((entry) => entry.stored);
  return stored.length > 0 && files.some((entry) => !entry.stored) && stored.map(({ path }) => path ?? t("typed.title"));
}

function differentSerials(files, { equipment: { serial } }) {
  const named = files.map((entry) => entry.preset.serial ?? readName(entry).serial).filter(Boolean);
  const others = named.filter((one) => !serial?.normalize("NFKC").toLowerCase().endsWith(one.toLowerCase()));
  const serials = [...new Set([serial, ...others].filter(Boolean))];
  return serials.length > 1 && serials;
}

/** As A001_L.csv and A002_N.csv: the same sweep, under names that differ by a number that means nothing else. */
function numberedAlike(files) {
  const described = files.map((entry) => ({ entry, layout: layoutOf(entry), pattern: entry.preset.pattern ?? readName(entry).pattern }));
  const masked = ({ pattern }) => pattern.replace(/\d+/g, "#");
  return firstPair(described, (a, b) => a.layout === b.layout && a.pattern !== b.pattern && masked(a) === masked(b));
}

function measuredTwice(files) {
  const described = [];
  for (const entry of files) {
    const questions = questionsFor(entry).filter(({ path }) => /^(quantity|trace|frequency$|informative|ports\/|conditions\/)/.test(path));
    if (!questions.length || questions.some((question) => isOpen(question) || (question.named !== undefined && question.value === undefined))) continue;
    const stated = entry.contents.traces.map(({ detector, conditions, frequency_hz }) => [detector, conditions, frequency_hz]);
    described.push({ entry, span: spanOf(entry), what: JSON.stringify([questions.map(({ path, value }) => [path, value]), stated]) });
  }
  return firstPair(described, (a, b) => a.what === b.what && overlap(a.span, b.span));
}

function firstPair(described, clash) {
  for (const [index, one] of described.entries()) {
    const other = described.slice(index + 1).find((later) => clash(one, later));
    if (other) return [one.entry.path, other.entry.path];
  }
  return null;
}
