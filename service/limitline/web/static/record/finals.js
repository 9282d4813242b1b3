// A table to type final readings into. They take the corrections of the prescan that asked for them.
import { refresh } from "../address.js";
import { jsonBody, Problem } from "../api.js";
import { table } from "../blocks.js";
import { el } from "../dom.js";
import { asNumber, enterGoesDown, input, select } from "../fields.js";
import { unitsFor } from "../judge/fitting.js";
import { preview } from "../judge/presets.js";
import { documentOf, edited, judgeOnly, store, submission } from "../judge/submission.js";
import { setupFiles } from "../lab/store.js";
import { loadInto } from "../problems.js";
import { session, today } from "../session.js";
import { joined, t } from "../words.js";
import { filesNamedIn, measurementAt, partOf } from "./amend.js";

// These are about one sweep or its file. All else describes the path to the receiver, and holds for a final as for its prescan.
const NOT_INHERITED = [
  "file", "trace", "decimal", "encoding", "sheet", "ports", "impedance", "values", "frequencies", "angles",
  "searched", "band", "informative", "accept", "inputs", "tested_on", "note",
];
const COLUMNS = ["typed.frequency", "column.conditions", "finals.settings", "finals.prescan", "column.limit", "finals.reading"];

export function finalsPanel(prescans, origin) {
  if (!prescans.length) return null;
  const outcome = el("div");
  const tables = prescans.map((prescan, number) => ({ ...prescan, id: `final${number}`, unit: receiverUnit(prescan) }));
  const day = { tested_on: today() };

  async function onsubmit(event) {
    event.preventDefault();
    if (outcome.hasAttribute("aria-busy")) return;
    const filled = tables.map((one) => ({ ...one, rows: one.rows.filter(({ value }) => value) })).filter(({ rows }) => rows.length);
    await loadInto(outcome, async () => {
      if (!filled.length) return el("p", { class: "problem", role: "alert" }, `! ${t("finals.need_one")}`);
      return origin.campaign ? addAsSteps(filled, origin, day.tested_on) : addToDocument(filled, origin);
    });
  }

  return el("form", { class: "panel attention", id: "finals", novalidate: true, onsubmit, onkeydown: enterGoesDown },
    el("h2", {}, t("finals.title")),
    el("p", { class: "muted" }, t("finals.about")),
    tables.map((one) => prescanTable(one, Boolean(origin))),
    origin && el("div", { class: "actions" },
      origin.campaign && input({ id: "finals-day", label: t("tested_on"), type: "date", value: day.tested_on, onchange: (text) => (day.tested_on = text) }),
      el("button", { class: "primary" }, t("finals.add")),
      origin.stored && !origin.campaign && el("small", {}, t("holds.supersedes")),
    ),
    outcome,
  );
}

/** Behind a transducer, a receiver shows a voltage whatever the limit's unit. */
function receiverUnit({ unit, corrections }) {
  return corrections.length && session.start.units[unit] === "field" ? "dBµV" : unit;
}

function prescanTable(prescan, typeable) {
  const { id, source, title, corrections_text: corrections, rows, offers } = prescan;
  const cell = (row, line, name, label) =>
    typeable ? input({ id: `${id}-${line}-${name}`, label, bare: true, value: row[name], onchange: (text) => (row[name] = text) }) : row[name];
  const rowOf = (row, line) => {
    row.frequency ??= String(Number((row.frequency_hz / 1e6).toPrecision(9)));
    const where = joined([`${row.frequency} MHz`, row.conditions_text, row.settings]);
    return el("tr", {},
      el("td", {}, cell(row, line, "frequency", `${t("typed.frequency")} ${line + 1}`), row.within && el("small", {}, row.within)),
      [row.conditions_text, row.settings].map((text) => el("td", {}, text)),
      [row.prescan, row.limit].map((text) => el("td", { class: "numeric" }, text)),
      el("td", {}, cell(row, line, "value", t("labelled", { label: t("finals.reading"), text: where }))),
    );
  };
  const units = unitsFor(prescan.unit).map((unit) => [unit, unit]);
  return el("div", { class: "prescan" },
    el("div", { class: "title" },
      el("div", {}, el("h3", {}, title), el("small", {}, source.name)),
      typeable && select({ id: `${id}-unit`, label: t("file.unit"), bare: true, options: units, value: prescan.unit, onchange: (unit) => (prescan.unit = unit) }),
    ),
    el("div", { class: "chips" },
      el("b", {}, t(corrections.length ? "finals.corrected" : "finals.uncorrected")),
      corrections.map((text) => el("span", { class: "chip" }, text)),
    ),
    table(COLUMNS.map((key, index) => ({ head: t(key), numeric: index === 3 || index === 4 })), rows.map(rowOf)),
    offers.map((text) => el("p", { class: "note" }, text)),
  );
}

async function addToDocument(prescans, origin) {
  const edit = async (document, files) => {
    const finals = [];
    for (const prescan of prescans) finals.push(...(await finalsFor(prescan, document, files, files)));
    document.measurements.push(...finals);
  };
  const trial = await edited(await origin.submitted(), async (document, files) => {
    delete document.supersedes;
    delete document.supersedes_reason;
    await edit(document, files);
  });
  await checkCorrections(trial, prescans);
  await origin.amend(null, edit, t("finals.reason"));
}

/** One step for each step that had a prescan, with the same set-up and defaults. */
async function addAsSteps(prescans, origin, tested_on) {
  const steps = [];
  for (const ofStep of Map.groupBy(prescans, ({ source }) => source.step).values()) {
    const posted = await origin.submitted(ofStep[0].source);
    const document = await documentOf(posted);
    const { campaign, setup, defaults, equipment } = document;
    const files = filesNamedIn(defaults, posted.files);
    const measurements = [];
    for (const prescan of ofStep) measurements.push(...(await finalsFor(prescan, document, posted.files, files)));
    const step = submission(jsonBody({ campaign, setup, defaults, equipment, tested_on, scope: "submitted", measurements }), files);
    await checkCorrections(step, ofStep);
    steps.push(step);
  }
  for (const step of steps) await store(step);
  refresh();
}

/**
 * The prescan came in `document`, with the files `posted`. The tables that the finals need are added to `files`.
 * Defaults reach a final by themselves. What a pattern gave the prescan does not, as a final has no file name.
 */
async function finalsFor({ source, quantity, unit, rows, instruments }, document, posted, files) {
  const own = measurementAt(document, posted, source);
  const { items: [{ patterned = {} }], setup } = await preview(document, [{ filename: partOf(posted, own.file)?.[1].name, quantity: own.quantity }]);
  const fromSetup = filesNamedIn(patterned, setup ? await setupFiles(setup) : []);
  for (const part of [...fromSetup, ...filesNamedIn([own.corrections, own.inputs, patterned], posted)]) {
    if (!partOf(files, part[0])) files.push(part);
  }
  const inherited = Object.fromEntries(Object.entries({ ...patterned, ...own }).filter(([name]) => !NOT_INHERITED.includes(name)));
  const corrections = [...(patterned.corrections ?? []), ...(own.corrections ?? [])];
  return rows.map(({ frequency, value, conditions, sample, rbw_hz, method }) => ({
    ...inherited,
    ...(method ? { method } : { inputs: { ...patterned.inputs, ...own.inputs } }),
    quantity, unit, conditions, corrections, instruments,
    sample: sample ?? undefined,
    rbw_hz: rbw_hz ?? undefined,
    frequency_unit: "MHz",
    frequency: asNumber(frequency),
    value: asNumber(value),
  }));
}

/** A final with one correction fewer than its prescan would pass by that much, so the service's own account is compared. */
async function checkCorrections(submitted, prescans) {
  const { inputs } = await judgeOnly(submitted);
  const { measurements } = await documentOf(submitted);
  const wanted = prescans.flatMap(({ rows, corrections }) => rows.map(() => corrections));
  wanted.forEach((names, position) => {
    const index = measurements.length - wanted.length + position;
    const applied = inputs.find(({ measurement }) => measurement === index).corrections.map(({ name }) => name);
    if (joined(applied.toSorted()) !== joined(names.toSorted())) {
      throw new Problem(422, { detail: t("finals.other_corrections", { wanted: joined(names) || "–", applied: joined(applied) || "–" }) });
    }
  });
}
