// Turns a draft into what is posted, and hands the service's faults back to where they belong.
import { jsonBody } from "../api.js";
import { today } from "../session.js";
import { chainOf } from "./corrections.js";
import { questionsFor, UNUSED_PORT } from "./questions.js";
import { typedNumbers } from "./readings.js";
import { submission } from "./submission.js";

/** The draft's entries, or those of one of its units. */
export function compose(draft, entries = draft.entries, serial = draft.equipment.serial) {
  if (draft.document) {
    const files = [...entries.filter(({ file }) => file).map(({ file }) => file), ...draft.tables.values()];
    return submission(draft.document, files.map((file) => [file.name, file]));
  }
  const files = new Map();
  const measurements = [...entries.map((entry) => measurementOf(entry, files)), ...draft.values.values()];
  const terms = draft.campaign ? { campaign: draft.campaign.id, scope: "submitted" } : termsOf(draft, serial);
  const document = { ...terms, ...draft.replacing, tested_on: draft.tested_on || today(), setup: draft.setup || undefined, measurements };
  return submission(jsonBody(document), [...files]);
}

export function termsOf({ ruleset, type, equipment, attributes, scope, decision_rule, statistics }, serial = equipment.serial) {
  return {
    ruleset,
    scope: scope.startsWith("group:") ? [scope.slice("group:".length)] : scope,
    decision_rule,
    statistics: statistics || undefined,
    equipment: { type, ...equipment, serial, attributes },
  };
}

/** The entries of each unit, by serial. */
export function unitsOf(draft) {
  return Map.groupBy(draft.entries, (entry) => questionsFor(entry).find(({ path }) => path === "serial").value);
}

/** Hands each fault that lies in one of `entries` to that entry, and gives those that are left. */
export function placeFaults(draft, entries, faults) {
  return faults.filter((fault) => {
    const [, attribute] = fault.pointer?.match(/^\/equipment\/attributes\/(\w+)$/) ?? [];
    if (attribute) draft.wanted.add(attribute);
    const [, index, path] = fault.pointer?.match(/^\/measurements\/(\d+)\/?(.*)$/) ?? [];
    const entry = !draft.document && entries[index];
    if (!entry) return true;
    entry.fault = fault;
    if (fault.field && path) ask(entry, path, fault.choices ?? null);
    return false;
  });
}

function ask(entry, path, choices) {
  const [, index, field] = path.match(/^corrections\/(\d+)\/(\w+)$/) ?? [];
  if (field) {
    const link = chainOf(entry).filter(({ instrument }) => !instrument)[index];
    if (link) link.asked[field] = choices;
  } else if (!/^(corrections|instruments|band|values?|frequencies|angles|inputs)\b/.test(path)) {
    entry.asked[path] = choices;
  }
}

/** Adds the files that the measurement names to `files`. */
export function measurementOf(entry, files) {
  const attach = (file) => partFor(file, files);
  const measurement = entry.rows ? typedNumbers(entry) : { file: attach(entry.file) };
  for (const { path, value, options, preset } of questionsFor(entry)) {
    // The set-up gives its inputs itself, with any tables that they name.
    if (value === undefined || path === "serial" || (preset && path.startsWith("inputs/"))) continue;
    const table = path.startsWith("inputs/") && entry.draft.tables.get(value);
    if (table) put(measurement, path, { name: table.name, file: attach(table) });
    else if (path === "quantity") [measurement.quantity, measurement.method] = value.split(" ");
    else put(measurement, path, options ? chosenValue(path, options, value) : value);
  }
  measurement.frequency_unit ??= entry.preset.frequency_unit;
  if (typeof measurement.frequency === "number") [measurement.frequency] = inFrequencyUnit(measurement, [measurement.frequency]);
  for (const range of ["band", "searched"]) measurement[range] &&= inFrequencyUnit(measurement, measurement[range]);
  for (const { table, offset, instrument, answers } of chainOf(entry)) {
    if (instrument) (measurement.instruments ??= []).push(instrument);
    else (measurement.corrections ??= []).push(table ? { name: table.name, file: attach(table), ...answers } : { offset, ...answers });
  }
  return measurement;
}

/** Verdicts and reports name a file by its part, so that is its own name, as far as a header can carry it. */
export function partFor(file, files) {
  const plain = file.name.replace(/["\\\p{Cc}]/gu, "_").slice(-180);
  let name = plain;
  for (let copy = 2; name === "document" || (files.has(name) && files.get(name) !== file); copy++) name = `${plain} #${copy}`;
  files.set(name, file);
  return name;
}

/** A <select> gives text, where the document may want true or false. */
function chosenValue(path, options, value) {
  if (path.startsWith("ports/") && value === UNUSED_PORT) return null;
  return options.find(([own]) => String(own) === String(value))?.[0] ?? value;
}

/** The page asks for frequencies in megahertz, and a file may have been said to be in another unit. */
export function inFrequencyUnit(measurement, megahertz) {
  measurement.frequency_unit ??= "MHz";
  const perMegahertz = { hz: 1e6, khz: 1e3, mhz: 1, ghz: 1e-3 }[measurement.frequency_unit.toLowerCase()];
  return megahertz.map((value) => (typeof value === "number" ? value * perMegahertz : value));
}

function put(target, path, value) {
  const keys = path.split("/");
  const last = keys.pop();
  keys.reduce((node, name) => (node[name] ??= /^\d+$/.test(last) ? [] : {}), target)[last] = value;
}
