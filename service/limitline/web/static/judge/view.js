// From a standard, a type and some files to a verdict.
import { go } from "../address.js";
import { Problem } from "../api.js";
import { el, fill } from "../dom.js";
import { standardSelect, typeSelect } from "../fields.js";
import { loadInto } from "../problems.js";
import { mayStore, rulesetNamed } from "../session.js";
import { t } from "../words.js";
import { addFile, chooseType, draft, draftSubmission, loadPlan, placeFaults } from "./draft.js";
import { examplesPanel } from "./examples.js";
import { cardHead, fileCard, pickButton } from "./file-card.js";
import { answersOf, isOpen, questionsFor } from "./questions.js";
import { beginTrial, store } from "./submission.js";
import { lacksAttribute, neededAttributes, otherAttributes, recordFields, scopeField } from "./terms.js";

export function judgeView() {
  const [subject, cards, scope, outcome] = [el("div"), el("ul", { class: "cards" }), el("div", { class: "fields" }), el("div", { class: "outcome" })];
  const terms = el("div", {}, scope, recordFields({
    onday: (day) => change(() => replan(() => (draft.tested_on = day))),
    onrule: (rule) => change(() => (draft.decision_rule = rule)),
  }));
  const pending = new Set();
  let judging = false;

  /** Runs a change to the draft, shows any problem, and draws what follows from it. */
  function change(edit) {
    return loadInto(outcome, async () => {
      const editing = (async () => edit())().finally(() => {
        pending.delete(editing);
        draw();
      });
      pending.add(editing);
      await editing;
    });
  }

  function replan(edit) {
    edit();
    return loadPlan();
  }

  function chooseStandard(id) {
    const types = rulesetNamed(id)?.types ?? [];
    change(() => replan(() => chooseType(id, types.length === 1 ? types[0].name : "")));
  }

  function draw() {
    terms.hidden = Boolean(draft.document);
    fill(subject, draft.document ? el("p", { class: "muted" }, t("judge.by_document")) : [
      el("div", { class: "fields" },
        standardSelect({ value: draft.ruleset, blank: t("field.choose"), onchange: chooseStandard }),
        typeSelect(rulesetNamed(draft.ruleset), {
          value: draft.type,
          blank: t(draft.ruleset ? "field.choose" : "judge.standard_first"),
          onchange: (type) => change(() => replan(() => chooseType(draft.ruleset, type))),
        }),
        neededAttributes(),
      ),
      otherAttributes(),
    ]);
    fill(cards,
      draft.document && el("li", { class: "card" }, cardHead(draft.document.name, t("judge.document"), () => change(() => (draft.document = null)))),
      draft.entries.map((entry) => fileCard(entry, change)),
    );
    fill(scope, scopeField());
  }

  /** The message and the control for the first thing that stands in the way of judging. */
  function obstacle() {
    if (draft.document) return null;
    if (!draft.ruleset || !draft.type) return ["judge.need_type", draft.ruleset ? "#type" : "#ruleset"];
    if (!draft.entries.length) return ["judge.need_file", "#pick"];
    if (lacksAttribute() || draft.entries.flatMap(questionsFor).some(isOpen)) return ["judge.need_answers", ".open :is(input, select)"];
    return null;
  }

  async function judge() {
    await Promise.allSettled(pending);
    if (!draft.document && !draft.plan) await loadPlan();
    draw();
    const [message, control] = obstacle() ?? [];
    if (message) return notice(message, control);
    try {
      const submitted = draftSubmission(answersOf);
      if (draft.keep && mayStore()) {
        draft.storedAs = await store(submitted);
        return go(`evaluations/${draft.storedAs}`);
      }
      await beginTrial(submitted);
      return go("trial");
    } catch (problem) {
      if (problem.status !== 422) throw problem;
      const errors = placeFaults(problem.faults);
      draw();
      if (errors.length) throw new Problem(422, { errors });
      return notice("judge.see_files", ".open :is(input, select)");
    }
  }

  function notice(message, control) {
    form.querySelector(control)?.focus();
    return el("p", { class: "problem", role: "alert" }, `! ${t(message)}`);
  }

  async function onsubmit(event) {
    event.preventDefault();
    if (judging) return;
    judging = true;
    await loadInto(outcome, judge).finally(() => (judging = false));
  }

  const add = (files) => change(async () => {
    for (const file of files) await addFile(file);
  });
  const form = el("form", { class: "panel steps", novalidate: true, onsubmit },
    el("h2", {}, t("judge.step_subject")), subject,
    el("h2", {}, t("judge.step_files")), dropZone(add), cards,
    el("h2", {}, t("judge.step_verdict")), terms,
    el("div", { class: "actions" }, el("button", { class: "primary large" }, t("judge.go")), keepBox()),
    outcome,
  );
  draw();
  return [
    el("h1", {}, t("judge.title")),
    el("p", { class: "muted" }, t("judge.about")),
    el("div", { class: "columns" }, form, examplesPanel()),
  ];
}

function dropZone(add) {
  const zone = el("div", {
    class: "drop",
    ondragover: () => zone.classList.add("over"),
    ondragleave: () => zone.classList.remove("over"),
    ondrop: ({ dataTransfer }) => {
      zone.classList.remove("over");
      add([...dataTransfer.files]);
    },
  }, el("p", {}, t("judge.drop"), " ", pickButton(t("judge.pick"), add, { id: "pick" })), el("small", {}, t("judge.formats")));
  return zone;
}

function keepBox() {
  if (!mayStore()) return el("span", { class: "muted" }, t("judge.auditor"));
  const box = el("input", { type: "checkbox", checked: draft.keep, onchange: () => (draft.keep = box.checked) });
  return el("label", { class: "check" }, box, t("judge.keep"));
}
