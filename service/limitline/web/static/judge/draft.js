// What has been entered for judging. A draft outlives its view, so that one can go back and correct it.
import { json, Problem } from "../api.js";
import { t } from "../words.js";
import { keepCorrections } from "./corrections.js";
import { keepAnswers } from "./earlier.js";
import { vocabularyOf } from "./vocabulary.js";

const READING_HINTS = ["frequency_unit", "decimal", "encoding", "sheet"];
const ANTENNA_FACTOR = "dB/m";

let entriesMade = 0;

export function newDraft(terms = {}) {
  return {
    ruleset: "",
    type: "",
    /** A campaign's pinned version; otherwise the day of test picks it. */
    version: null,
    /** What the type must be measured for, and its rule version; null until both are chosen. */
    plan: null,
    rules: null,
    equipment: {},
    attributes: {},
    /** Attributes that the service has asked for. */
    wanted: new Set(),
    tested_on: "",
    scope: "submitted",
    decision_rule: "simple",
    statistics: null,
    setup: "",
    /** The campaign that this draft is the next step of. */
    campaign: null,
    /** Instruments' files and tables of typed readings, each with the `answers` about it. */
    entries: [],
    /** Single values and attestations, as measurements, by quantity and conditions. */
    values: new Map(),
    /** Dropped files that turned out to be transducers' tables, by name. They stay from unit to unit. */
    tables: new Map(),
    /** The corrections of entries that are gone, which the next unit takes over. */
    earlier: [],
    /** The answers about files that are gone, which are offered for the next ones. */
    answered: [],
    /** The same of a campaign's stored steps, which another day's page does not otherwise know. */
    correctedInSteps: [],
    answeredInSteps: [],
    /** "one" or "several", once the user has said how many units the files are of. */
    units: null,
    /** A finished document, which stands in place of all the answers. */
    document: null,
    keep: true,
    noSerial: false,
    /** `supersedes` and its reason, if what is stored next takes the place of a record. */
    replacing: null,
    /** The id of the record that it last became. */
    storedAs: null,
    ...terms,
  };
}

/** The draft of the Judge tab. */
export const unitDraft = newDraft();

export const hasContent = ({ entries, values, document }) => entries.length > 0 || values.size > 0 || Boolean(document);

export async function loadPlan(draft) {
  const { ruleset, type, version: pinned, tested_on: day } = draft;
  const current = () => ruleset === draft.ruleset && type === draft.type && day === draft.tested_on;
  draft.plan = draft.rules = null;
  if (!ruleset || !type) return;
  const base = `v1/rulesets/${encodeURIComponent(ruleset)}`;
  const query = pinned ? { version: pinned, attributes: JSON.stringify(draft.attributes) } : { as_of: day };
  const plan = await json(`${base}/types/${encodeURIComponent(type)}`, { query });
  const rules = await vocabularyOf(plan.ruleset);
  if (current()) Object.assign(draft, { plan, rules });
}

/** Answers hold for one type only: its ports, quantities and attributes are its own. */
export function chooseType(draft, ruleset, type) {
  keepCorrections(draft, draft.entries);
  keepAnswers(draft, draft.entries);
  draft.entries = draft.entries.filter(({ file }) => file);
  Object.assign(draft, { ruleset, type, attributes: {}, wanted: new Set() });
  if (draft.scope.startsWith("group:")) draft.scope = "full";
  for (const entry of draft.entries) Object.assign(entry, { answers: hintsOf(entry), asked: {}, fault: entry.contents ? null : entry.fault });
}

/** `path` is the file's place in the folder that was dropped, or else its name. */
export async function addFile(draft, file, path) {
  if (/\.json$/i.test(file.name)) {
    if (draft.document && draft.document.name !== file.name) {
      throw new Problem(422, { errors: [{ file: path, detail: t("judge.one_document", { name: draft.document.name }) }] });
    }
    draft.document = file;
    return;
  }
  const entry = newEntry(draft, { file, path });
  await read(entry);
  if (entry.contents?.traces.every(({ unit }) => unit === ANTENNA_FACTOR) && entry.contents.traces.length) draft.tables.set(file.name, file);
  else draft.entries.push(entry);
  draft.units = null;
}

/** A table to type readings into. Each row is an object of texts, by column. */
export function addReadings(draft, answers = {}, rows = [{}]) {
  const entry = newEntry(draft, { answers, rows });
  draft.entries.push(entry);
  return entry;
}

export function removeEntries(draft, gone) {
  keepCorrections(draft, gone);
  keepAnswers(draft, gone);
  draft.entries = draft.entries.filter((entry) => !gone.includes(entry));
}

/** For a file that holds a transducer's table, not a measurement. */
export function takeAsTable(entry) {
  removeEntries(entry.draft, [entry]);
  entry.draft.tables.set(entry.file.name, entry.file);
}

/** Files that are added after this may be those of another unit. */
export function markStored(draft, id) {
  Object.assign(draft, { storedAs: id, replacing: null });
  for (const entry of draft.entries) entry.stored = true;
}

/** Makes room for the next unit, or a campaign's next step. The set-up and the corrections stay. */
export function clearUnit(draft) {
  removeEntries(draft, draft.entries);
  Object.assign(draft, { document: null, values: new Map(), units: null, noSerial: false, serialAsked: false, storedAs: null, replacing: null });
  if (!draft.campaign) delete draft.equipment.serial;
}

/** `path` is within the measurement, as in `conditions/line`. */
export async function answer(entry, path, value) {
  if (value === "") delete entry.answers[path];
  else entry.answers[path] = value;
  entry.fault = null;
  if (READING_HINTS.includes(path)) await read(entry);
}

function newEntry(draft, content) {
  return { draft, id: `file${++entriesMade}`, answers: {}, asked: {}, hints: {}, preset: {}, ...content };
}

async function read(entry) {
  const query = { filename: entry.file.name, ...hintsOf(entry) };
  try {
    const contents = await json("v1/traces", { query, body: entry.file });
    contents.traces = contents.traces.map(({ values, frequencies_hz, angles_deg, times_s, ...summary }) => summary);
    Object.assign(entry, { contents, fault: null });
  } catch (problem) {
    if (problem.status !== 422 && problem.status !== 413) throw problem;
    const [fault] = problem.faults;
    Object.assign(entry, { contents: null, fault });
    if (READING_HINTS.includes(fault.field)) entry.hints[fault.field] = fault.choices ?? null;
  }
}

function hintsOf({ answers }) {
  return Object.fromEntries(Object.entries(answers).filter(([path]) => READING_HINTS.includes(path)));
}
