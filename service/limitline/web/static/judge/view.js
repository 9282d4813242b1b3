// From a standard, a type and some files to a verdict.
import { addressOf, go } from "../address.js";
import { table } from "../blocks.js";
import { button, el, fill, staysOpen } from "../dom.js";
import { checkbox } from "../fields.js";
import { loadLab } from "../lab/store.js";
import { loadInto } from "../problems.js";
import { mayStore } from "../session.js";
import { statusText, t } from "../words.js";
import { compose, unitsOf } from "./compose.js";
import { clearUnit, loadPlan, markStored, removeEntries, unitDraft as draft } from "./draft.js";
import { takeDrops } from "./drop.js";
import { evidenceForm } from "./evidence.js";
import { examplesPanel } from "./examples.js";
import { setupPanel } from "./setup-panel.js";
import { beginTrial, documentOf, edited, judgeOnly, store } from "./submission.js";
import { dayField, decisionField, equipmentFields, noSerialBox, scopeField, serialObstacle, subjectFields, subjectObstacle } from "./terms.js";

const storing = () => draft.keep && mayStore();

export async function judgeView() {
  await loadLab();
  const [subject, noSerial, setup, outcome] = [el("div"), el("div"), el("div"), el("div", { class: "outcome" })];
  const [unit, scope, decision] = [1, 2, 3].map(() => el("div", { class: "contents" }));
  const evidence = evidenceForm(draft, outcome, draw);
  const { change } = evidence;
  // The day is drawn once, as a date field loses its cursor when it is drawn again.
  const terms = el("div", {},
    el("div", { class: "fields" }, unit, dayField(draft, () => change(() => loadPlan(draft))), scope),
    noSerial,
    el("details", staysOpen(draft, "recordOpen"),
      el("summary", {}, t("judge.record_details")),
      el("div", { class: "fields" }, decision),
    ),
  );

  function draw() {
    // The set-up's pattern has read the serial from the files' names.
    const serials = new Set(draft.entries.map(({ preset }) => preset.serial).filter(Boolean));
    if (serials.size === 1) draft.equipment.serial ??= [...serials][0];
    terms.hidden = Boolean(draft.document);
    fill(subject, draft.document ? el("p", { class: "muted" }, t("judge.by_document")) : subjectFields(draft, change));
    fill(unit, equipmentFields(draft, draft.units === "several" ? ["lot", "model"] : ["serial", "model"]));
    fill(scope, scopeField(draft));
    fill(noSerial, noSerialBox(draft));
    fill(decision, draft.units !== "several" && equipmentFields(draft, ["lot"]), decisionField(draft, change), equipmentFields(draft, ["company"]));
    fill(setup, setupPanel(draft, change));
  }

  function onsubmit(event) {
    event.preventDefault();
    const oneUnit = () => !draft.document && draft.units !== "several";
    evidence.post(() => (draft.units === "several" ? judgeUnits(evidence.draw) : judgeUnit()), {
      before: () => (draft.document ? null : subjectObstacle(draft)),
      after: () => (oneUnit() && storing() ? serialObstacle(draft, draw) : null),
    });
  }

  const form = el("form", { class: "panel steps", novalidate: true, onsubmit },
    el("h2", {}, t("judge.step_subject")), subject,
    el("h2", {}, t("judge.step_files")), evidence.element,
    el("h2", {}, t("judge.step_verdict")), terms,
    el("div", { class: "actions" }, el("button", { class: "primary large" }, t("judge.go")), keepBox()),
    outcome,
  );
  evidence.draw();
  return takeDrops(el("div", {},
    el("h1", {}, t("judge.title")),
    el("p", { class: "muted" }, t("judge.about")),
    el("div", { class: "columns" }, form, el("div", { class: "side" }, setup, examplesPanel())),
  ), evidence.add);
}

async function judgeUnit() {
  let submitted = compose(draft);
  if (draft.document && draft.replacing) submitted = await edited(submitted, (document) => Object.assign(document, draft.replacing));
  // The trial's view asks for the serial that a dropped document lacks.
  if (storing() && !(draft.document && (await lacksSerial(submitted)))) {
    markStored(draft, (await store(submitted)).id);
    return go(`evaluations/${draft.storedAs}`);
  }
  await beginTrial(Object.assign(submitted, { draft }));
  return go("trial");
}

async function lacksSerial(submitted) {
  const { equipment, campaign, statistics } = await documentOf(submitted);
  return !(equipment?.serial || campaign || statistics);
}

/** All are judged before any is stored, so that a fault in one leaves no half of a lot behind. */
async function judgeUnits(draw) {
  const units = [...unitsOf(draft)].map(([serial, entries]) => ({ serial, entries, submitted: compose(draft, entries, serial) }));
  for (const unit of units) {
    unit.verdict = await judgeOnly(unit.submitted).catch((problem) => Promise.reject(Object.assign(problem, { entries: unit.entries })));
  }
  if (storing()) {
    for (const unit of units) {
      unit.verdict = await store(unit.submitted);
      removeEntries(draft, unit.entries);
    }
    clearUnit(draft);
    draw();
  }
  const { id, equipment: { lot, model, type } } = units[0].verdict;
  return [
    id && el("div", { class: "actions" }, el("a", { class: "button", href: addressOf("lots", { lot, model, type }) }, t("lot.open"))),
    table([t("serial"), t("verdict"), t("column.file")].map((head) => ({ head })), units.map(unitRow)),
  ];
}

function unitRow({ serial, entries, submitted, verdict }) {
  const place = el("div");
  const show = () => loadInto(place, () => beginTrial(submitted).then(() => go("trial")));
  return el("tr", {},
    el("td", {}, verdict.id ? el("a", { href: addressOf(`evaluations/${verdict.id}`) }, serial) : button(serial, show, { class: "link" }), place),
    el("td", { class: `status ${verdict.verdict}` }, statusText(verdict.verdict), verdict.provisional && el("small", {}, t("provisional"))),
    el("td", {}, entries.map(({ path }) => path ?? t("typed.title")).join("\n")),
  );
}

function keepBox() {
  if (!mayStore()) return el("span", { class: "muted" }, t("judge.auditor"));
  return checkbox({ label: t("judge.keep"), checked: draft.keep, onchange: (checked) => (draft.keep = checked) });
}
