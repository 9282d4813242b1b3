// A table to type readings into, or to paste them into from a spreadsheet.
import { table } from "../blocks.js";
import { button, el } from "../dom.js";
import { asNumber, input, select } from "../fields.js";
import { inputTitle, t } from "../words.js";
import { chosenFor } from "./questions.js";

/** Each has the `name` that a row keeps its text under. */
function columnsOf({ spec, method }, { rules }) {
  const axis = { frequency: t("typed.frequency"), angle: t("axis.angle") }[spec.axis];
  const inputs = Object.entries(method?.inputs ?? {}).filter(([, { unit }]) => unit);
  return [
    axis && { name: "x", head: axis },
    (!method || method.reading_unit) && { name: "value", head: t("column.measured") },
    ...inputs.map(([name, one]) => ({ name: `inputs/${name}`, head: t("bracketed", { text: inputTitle(rules, one), aside: one.unit }) })),
  ].filter(Boolean);
}

const filledRows = ({ rows }) => rows.filter((row) => Object.entries(row).some(([name, text]) => name !== "x" && text));

export const lacksReadings = (entry) => Boolean(entry.rows) && filledRows(entry).length === 0;

/** The typed part of the measurement. */
export function typedNumbers(entry) {
  const chosen = chosenFor(entry);
  const rows = filledRows(entry);
  if (!chosen.spec.unit) return { value: rows[0].value === "true" };
  const isList = rows.length > 1 || (chosen.spec.axis !== "none" && Boolean(rows[0].x));
  const numbers = {};
  for (const { name } of columnsOf(chosen, entry.draft)) {
    if (!rows.some((row) => row[name])) continue;
    const column = rows.map((row) => (row[name] ? asNumber(row[name]) : null));
    if (name === "value") numbers[isList ? "values" : "value"] = isList ? column : column[0];
    else if (name !== "x") (numbers.inputs ??= {})[name.slice("inputs/".length)] = isList ? column : column[0];
    else if (chosen.spec.axis === "angle") numbers.angles = column;
    else Object.assign(numbers, { frequencies: column, frequency_unit: "MHz" });
  }
  return numbers;
}

export function readingsTable(entry, change) {
  const chosen = chosenFor(entry);
  if (!chosen) return null;
  const { rows } = entry;
  if (!chosen.spec.unit) {
    const options = [[true, t("attested.yes")], [false, t("attested.no")]];
    const onchange = (text) => (rows[0].value = text);
    return el("div", { class: "fields" }, select({ id: `${entry.id}-0-value`, label: t("column.status"), options, blank: t("field.choose"), value: rows[0].value, onchange }));
  }
  const columns = columnsOf(chosen, entry.draft);
  const cell = (row, line, { name, head }, place) =>
    el("td", { onpaste: (event) => paste(event, line, place) },
      input({ id: cellId(line, name), label: `${head} ${line + 1}`, bare: true, value: row[name], onchange: (text) => (row[name] = text) }));
  const cellId = (line, name) => `${entry.id}-${line}-${name.replace("/", "-")}`;

  function paste(event, line, place) {
    const lines = event.clipboardData.getData("text").replace(/\r?\n$/, "").split(/\r?\n/).map((text) => text.split("\t"));
    if (lines.flat().length === 1) return;
    event.preventDefault();
    change(() => lines.forEach((texts, down) => {
      const row = (rows[line + down] ??= {});
      columns.slice(place, place + texts.length).forEach(({ name }, across) => (row[name] = texts[across].trim()));
    }));
  }

  async function addRow() {
    await change(() => rows.push({}));
    document.getElementById(cellId(rows.length - 1, columns[0].name))?.focus();
  }

  return el("div", { class: "typed" },
    table(columns, rows.map((row, line) => el("tr", {}, columns.map((column, place) => cell(row, line, column, place))))),
    chosen.spec.axis !== "none" && el("div", { class: "actions" }, button(t("typed.add_row"), addRow), el("small", {}, t("typed.paste"))),
  );
}
