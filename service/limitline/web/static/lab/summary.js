// A set-up in a few lines: which files and quantities it speaks of, and what it adds to them.
import { el } from "../dom.js";
import { today } from "../session.js";
import { joined, t, term, title } from "../words.js";
import { instrumentNamed } from "./store.js";

export const isLapsed = ({ calibration_due }) => calibration_due < today();

/** Of a measurement, a default or a pattern: its instruments, its corrections, and the tables among its method's inputs. */
export function correctionChips({ instruments = [], corrections = [], inputs = {} }) {
  const tables = Object.values(inputs).filter((value) => typeof value === "object" && !Array.isArray(value));
  const named = Object.values(inputs).filter((value) => typeof value === "string");
  return [...[...instruments, ...named].map(instrumentChip), ...[...corrections, ...tables].map((one) => el("span", { class: "chip" }, correctionText(one)))];
}

export function correctionText({ name, file, offset, sign, values }) {
  const amount = offset == null ? "" : t("chain.offset_of", { offset });
  const text = joined([name ?? file ?? (values && t("chain.table")), amount]);
  return sign === "subtract" ? t("bracketed", { text, aside: t("chain.subtracted") }) : text;
}

/** `rules`, if it is at hand, gives the quantities their titles. */
export function setupLines({ defaults = [], patterns = [], measurements = [] }, rules) {
  const titleOf = (quantity) => (rules?.quantities[quantity] ? title(rules.quantities[quantity].title) : quantity);
  const line = (head, fields) => el("li", {}, head, el("small", {}, settingsText(fields, titleOf)), el("div", { class: "chips" }, correctionChips(fields)));
  return [
    ...[defaults].flat().map((fields) => line(el("b", {}, joined((fields.quantities ?? []).map(titleOf)) || t("setup.every_quantity")), fields)),
    ...patterns.map((fields) => line(el("code", {}, fields.match), fields)),
    ...(measurements.length ? [el("li", {}, t("setup.answers_count", { count: measurements.length }))] : []),
  ];
}

function instrumentChip(name) {
  const instrument = instrumentNamed(name);
  if (!instrument) return el("span", { class: "chip fail" }, t("bracketed", { text: name, aside: t("instrument.unknown") }));
  const { correction, calibration_due: day } = instrument;
  const aside = joined([correction ? correctionText({ ...correction, name: null }) : "", t(isLapsed(instrument) ? "instrument.lapsed_on" : "instrument.due_on", { day })]);
  return el("span", { class: isLapsed(instrument) ? "chip fail" : "chip" }, name, el("small", {}, aside));
}

function settingsText({ quantity, unit, conditions = {}, ports, impedance, rbw_hz, uncertainty, inputs = {} }, titleOf) {
  const plainInputs = Object.entries(inputs).filter(([, value]) => ["number", "boolean"].includes(typeof value));
  return joined([
    quantity && titleOf(quantity),
    unit,
    ports?.map((port) => port ?? "–").join(" / "),
    ...Object.entries(conditions).map(([name, value]) => (typeof value === "string" ? term(name, value) : `${name} ${value}`)),
    ...plainInputs.map(([name, value]) => `${name} ${typeof value === "boolean" ? t(value ? "yes" : "no") : value}`),
    impedance && t(`setup.impedance_${impedance}`),
    rbw_hz && `${t("rbw")} ${rbw_hz} Hz`,
    typeof uncertainty === "number" && `U ${uncertainty}`,
  ]);
}
