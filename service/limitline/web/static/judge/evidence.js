// The part of a form that gathers evidence: the drop zone, the cards, and what stands in the way of judging.
import { Problem } from "../api.js";
import { button, el, fill } from "../dom.js";
import { enterGoesDown } from "../fields.js";
import { loadInto } from "../problems.js";
import { t } from "../words.js";
import { lacksCorrections } from "./chain-editor.js";
import { placeFaults } from "./compose.js";
import { knownChains, linkName } from "./corrections.js";
import { addFile, addReadings, removeEntries } from "./draft.js";
import { dropZone } from "./drop.js";
import { earlierOffer, hasOffer } from "./earlier.js";
import { card, cardHead, forAllCards, listCard } from "./file-card.js";
import { groupsOf } from "./groups.js";
import { hasUnusedName, namesOffer } from "./names-offer.js";
import { loadPresets } from "./presets.js";
import { isOpen, questionsFor } from "./questions.js";
import { lacksReadings } from "./readings.js";
import { doubtOf, unitsQuestion } from "./units.js";

const OPEN_FIELD = ".open :is(input, select)";

/** Problems are shown in `outcome`. `ondraw` draws the rest of the view after each change. */
export function evidenceForm(draft, outcome, ondraw) {
  // Typing draws no card again, but the rest of the view follows it.
  const gathered = el("div", { class: "gathered", onkeydown: enterGoesDown, oninput: ({ target }) => target.type === "text" && ondraw() });
  let changing = Promise.resolve();
  let posting = false;

  /** Runs a change to the draft after those before it, shows any problem, and draws what follows. */
  function change(edit) {
    const changed = changing.then(edit).then(() => loadPresets(draft)).finally(draw);
    changing = changed.catch(() => {});
    return loadInto(outcome, () => changed.then(() => null));
  }

  const add = (found) => change(async () => {
    // One file that is refused does not keep the others out.
    const refusals = [];
    for (const [file, path] of await found) await addFile(draft, file, path).catch((problem) => refusals.push(problem));
    if (refusals.length) throw refusals[0];
  });

  async function typeReadings(answers, rows) {
    let entry;
    await change(() => (entry = addReadings(draft, answers, rows)));
    const first = (selector) => gathered.querySelector(`[id^="${entry.id}-"]${selector}`);
    (first('[id$="-0-value"]') ?? first(""))?.focus();
  }

  function draw() {
    const dropDocument = () => change(() => (draft.document = null));
    fill(gathered,
      draft.replacing && el("p", { class: "note" }, t("record.replacing", { reason: draft.replacing.supersedes_reason }), " ",
        button(t("dialog.cancel"), () => change(() => (draft.replacing = null)), { class: "link" })),
      namesOffer(draft, change),
      earlierOffer(draft, change),
      unitsQuestion(draft, change),
      forAllCards(draft, change),
      el("ul", { class: "cards" },
        draft.document && el("li", { class: "card" }, cardHead(draft.document.name, t("judge.document"), dropDocument)),
        listCard(t("judge.tables"), [...draft.tables.keys()].map((name) => [name, () => draft.tables.delete(name)]), change, !draft.document && t("judge.table")),
        draft.document
          ? listCard(t("judge.step_files"), draft.entries.map((entry) => [entry.path ?? t("typed.title"), () => removeEntries(draft, [entry])]), change)
          : groupsOf(draft).map((group) => card(group, change)),
      ),
      draft.plan && !draft.document && el("div", { class: "actions" }, button(t("typed.add"), () => typeReadings(), { id: "type-readings", class: "link" })),
    );
    ondraw();
  }

  /** The message and the control for the first thing that stands in the way of judging. */
  function obstacle() {
    if (draft.document) return draft.entries.some(({ rows }) => rows) ? ["judge.typed_beside_document", ".card:last-child button"] : null;
    if (!draft.entries.length && !draft.values.size) return ["judge.need_file", "#pick"];
    if (draft.entries.some(({ file, contents }) => file && !contents)) return ["judge.see_files", `${OPEN_FIELD}, .card:has(.problem) button`];
    if (draft.entries.some(hasUnusedName)) return ["judge.need_names", "#names button"];
    if (draft.entries.some(hasOffer)) return ["earlier.need", "#earlier button"];
    if (draft.entries.flatMap(questionsFor).some(isOpen) || draft.entries.some(lacksCorrections)) return ["judge.need_answers", OPEN_FIELD];
    if (hasIdleTable(draft)) return ["judge.need_table_used", '[id$="-add-instrument"]'];
    if (draft.entries.some(lacksReadings)) return ["judge.need_readings", '.typed input[id$="-value"], .typed input'];
    if (doubtOf(draft)) return ["judge.need_units", "#units button"];
    return null;
  }

  /** Runs `send` once nothing stands in the way. `before` and `after` give the view's own obstacles. */
  async function post(send, { before, after } = {}) {
    if (posting) return;
    posting = true;
    await loadInto(outcome, async () => {
      await changing;
      draw();
      const hindrance = before?.() ?? obstacle() ?? after?.();
      return hindrance ? notice(...hindrance) : send().catch(refused);
    }).finally(() => (posting = false));
  }

  /** A problem has the `entries` that were posted, where those were not all of the draft's. */
  function refused(problem) {
    if (problem.status !== 422) throw problem;
    const errors = placeFaults(draft, problem.entries ?? draft.entries, problem.faults);
    draw();
    if (errors.length) throw new Problem(422, { errors });
    return notice("judge.see_files", `${OPEN_FIELD}, .card:has(.problem) button`);
  }

  return { element: el("div", {}, dropZone(add), gathered), add, change, draw, post, typeReadings };
}

export function notice(message, selector) {
  const control = document.querySelector(`main :is(${selector})`);
  const fold = control?.closest("details");
  if (fold) fold.open = true;
  control?.focus();
  return el("p", { class: "problem", role: "alert" }, `! ${t(message)}`);
}

/** A table that came with the files and corrects nothing has most likely been forgotten. */
function hasIdleTable(draft) {
  const inChains = knownChains(draft).flatMap(({ chain }) => chain.map(linkName));
  const inInputs = [...draft.entries, ...draft.answered].flatMap(({ answers }) => Object.values(answers));
  return draft.entries.some(({ file }) => file) && [...draft.tables.keys()].some((name) => ![...inChains, ...inInputs].includes(name));
}
