// What has been entered for judging. It outlives the view, so that one can go back and correct it.
import { json, Problem } from "../api.js";
import { submission } from "./submission.js";

const READING_HINTS = ["frequency_unit", "decimal", "encoding", "sheet"];

export const draft = {
  ruleset: "",
  type: "",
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
  keep: true,
  /** Instruments' files, each with its `contents` or `problem`, and the `answers` about it. */
  entries: [],
  /** A finished document, which stands in place of all the answers. */
  document: null,
  /** The id of the record that it last became. */
  storedAs: null,
  attributesOpen: false,
  recordOpen: false,
};

let entriesMade = 0;
const versions = new Map();

export async function loadPlan() {
  const { ruleset, type, tested_on: as_of } = draft;
  const current = () => ruleset === draft.ruleset && type === draft.type && as_of === draft.tested_on;
  draft.plan = draft.rules = null;
  if (!ruleset || !type) return;
  const base = `v1/rulesets/${encodeURIComponent(ruleset)}`;
  const plan = await json(`${base}/types/${encodeURIComponent(type)}`, { query: { as_of } });
  const { digest, version } = plan.ruleset;
  if (!versions.has(digest)) versions.set(digest, await json(`${base}/versions/${encodeURIComponent(version)}`));
  if (current()) Object.assign(draft, { plan, rules: versions.get(digest) });
}

/** Answers hold for one type only: its ports, quantities and attributes are its own. */
export function chooseType(ruleset, type) {
  Object.assign(draft, { ruleset, type, attributes: {}, wanted: new Set(), scope: "submitted" });
  for (const entry of draft.entries) Object.assign(entry, { answers: hintsOf(entry), asked: {}, fault: entry.contents ? null : entry.fault });
}

export async function addFile(chosen) {
  // A copy, as a browser refuses to send a file that the instrument has since written again.
  const file = new File([await chosen.arrayBuffer().catch(() => unreadable(chosen))], chosen.name);
  if (/\.json$/i.test(file.name) && (await file.text()).includes('"ruleset"')) {
    draft.document = file;
    return;
  }
  const entry = { id: `file${++entriesMade}`, file, answers: {}, asked: {}, hints: {}, tables: [] };
  await read(entry);
  draft.entries.push(entry);
}

/** Makes room for the next unit of the same type. */
export function clearUnit() {
  Object.assign(draft, { entries: [], document: null });
  delete draft.equipment.serial;
}

/** `path` is within the measurement, as in `conditions/line`. */
export async function answer(entry, path, value) {
  if (value === "") delete entry.answers[path];
  else entry.answers[path] = value;
  entry.fault = null;
  if (READING_HINTS.includes(path)) await read(entry);
}

/** Hands each fault that lies in a file to that file, and gives those that are left. */
export function placeFaults(faults) {
  return faults.filter((fault) => {
    const [, attribute] = fault.pointer?.match(/^\/equipment\/attributes\/(\w+)$/) ?? [];
    if (attribute) draft.wanted.add(attribute);
    const [, index, path] = fault.pointer?.match(/^\/measurements\/(\d+)\/?(.*)$/) ?? [];
    const entry = !draft.document && draft.entries[index];
    if (!entry) return true;
    entry.fault = fault;
    if (fault.field && path) entry.asked[path] = fault.choices ?? null;
    return false;
  });
}

/** `answersOf` gives the [path, value] pairs that hold for an entry. */
export function draftSubmission(answersOf) {
  if (draft.document) return submission(draft.document, draft.entries.map(({ file }) => [file.name, file]));
  const files = [];
  const measurements = draft.entries.map((entry) => {
    files.push([entry.id, entry.file]);
    const corrections = entry.tables.map((table, index) => {
      files.push([`${entry.id}-table${index + 1}`, table]);
      return { name: table.name, file: files.at(-1)[0] };
    });
    const measurement = { file: entry.id, corrections };
    for (const [path, value] of answersOf(entry)) {
      if (path === "offset") corrections.push({ offset: value });
      else put(measurement, path, value);
    }
    return measurement;
  });
  const { ruleset, type, attributes, scope, decision_rule } = draft;
  const document = {
    ruleset,
    tested_on: draft.tested_on || undefined,
    scope: scope.startsWith("group:") ? [scope.slice("group:".length)] : scope,
    decision_rule,
    equipment: { type, ...draft.equipment, attributes },
    measurements,
  };
  return submission(new Blob([JSON.stringify(document, null, 2)]), files);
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

function put(target, path, value) {
  const keys = path.split("/");
  const last = keys.pop();
  keys.reduce((node, name) => (node[name] ??= name === "ports" ? [] : {}), target)[last] = value;
}

function unreadable(file) {
  throw new Problem(422, { errors: [{ file: file.name, detail: "This cannot be read. Drop files, not folders." }] });
}
