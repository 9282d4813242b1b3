// One default or one file-name pattern of a set-up, as a card of fields.
import { button, el, staysOpen } from "../dom.js";
import { asNumber, input, select } from "../fields.js";
import { unitsFor } from "../judge/fitting.js";
import { condition } from "../judge/questions.js";
import { inputTitle, t, term, title } from "../words.js";
import { lab } from "./store.js";
import { correctionChips, correctionText } from "./summary.js";

const NUMBERS = ["rbw_hz", "impedance_ohm", "uncertainty"];
const folds = new WeakMap();

export function defaultsCard(card) {
  const { id, fields, rules, change } = card;
  const [quantity, ...others] = fields.quantities ?? [];
  const choose = (name) => change(() => (fields.quantities = name ? [name, ...others] : undefined));
  const hint = others.length ? t("setup.also", { names: others.join(", ") }) : undefined;
  return cardOf(card, quantity, quantityField(id, rules, { value: quantity, blank: t("setup.every_quantity"), hint, onchange: choose }));
}

export function patternCard(card) {
  const { id, fields, rules, change } = card;
  const spec = rules.quantities[fields.quantity];
  const names = [...new Set([...(spec?.conditions ?? (rules.conditions?.port ? ["port"] : [])), "serial"])].map((name) => `{${name}}`);
  const choose = (name) => change(() => Object.assign(fields, { quantity: name || undefined, method: undefined, inputs: undefined, unit: undefined }));
  return cardOf(card, fields.quantity, [
    input({ id: `${id}-match`, label: t("setup.match"), value: fields.match, wide: true, hint: t("setup.match_hint", { names: names.join(" ") }), onchange: (text) => (fields.match = text) }),
    quantityField(id, rules, { value: fields.quantity, blank: t("setup.from_ports"), hint: " ", onchange: choose }),
  ]);
}

function quantityField(id, rules, options) {
  const measured = Object.entries(rules.quantities).filter(([, spec]) => spec.unit && !spec.company_wide);
  return select({ id: `${id}-quantity`, label: t("file.quantity"), wide: true, options: measured.map(([name, spec]) => [name, title(spec.title)]), ...options });
}

function cardOf(card, quantity, leading) {
  const { fields, rules, remove } = card;
  const spec = rules.quantities[quantity];
  if (!folds.has(fields)) folds.set(fields, {});
  return el("li", { class: "card" },
    el("div", { class: "fields" }, leading, spec && methodFields(card, spec)),
    instrumentsRow(card),
    el("div", { class: "title" },
      el("details", staysOpen(folds.get(fields), "open"), el("summary", {}, t("setup.settings")), el("div", { class: "fields" }, settingFields(card, spec))),
      button(t("file.remove"), remove, { class: "link" }),
    ),
  );
}

/** Gives the function that keeps a value under `name`, or within the object `under`. */
function keeper(fields, name, under) {
  return (value) => {
    const target = under ? (fields[under] ??= {}) : fields;
    target[name] = value === "" ? undefined : value;
  };
}

function methodFields({ id, fields, rules, change }, spec) {
  const methods = new Map((spec.methods ?? []).filter((method) => method.reading_unit).map((method) => [method.name, method]));
  if (!methods.size) return null;
  const choose = (name) => change(() => Object.assign(fields, { method: name || undefined, inputs: undefined }));
  const suggestions = lab.instruments.filter(({ correction }) => correction).map(({ name }) => name);
  const inputField = ([name, one]) => {
    const [label, unit] = [inputTitle(rules, one), one.unit];
    const [given, keep] = [fields.inputs?.[name], keeper(fields, name, "inputs")];
    const common = { id: `${id}-inputs-${name}`, wide: true, value: typeof given === "object" ? correctionText(given) : given };
    if (!unit) return select({ ...common, label, blank: t("field.unstated"), options: [[true, t("yes")], [false, t("no")]], onchange: (text) => keep(text && text === "true") });
    return input({ ...common, label: t("bracketed", { text: label, aside: unit }), suggestions: unit.startsWith("dB") ? suggestions : [],
      onchange: (text) => keep(suggestions.includes(text) ? text : asNumber(text)) });
  };
  return [
    select({ id: `${id}-method`, label: t("method"), wide: true, value: fields.method, blank: t("setup.no_method"), onchange: choose,
      options: [...methods].map(([name, method]) => [name, title(method.title)]) }),
    Object.entries(methods.get(fields.method)?.inputs ?? {}).map(inputField),
  ];
}

function instrumentsRow({ id, fields, change }) {
  const removable = (list) => (fields[list] ?? []).map((one, index) => {
    const [chip] = correctionChips({ [list]: [one] });
    const label = t("labelled", { label: t("file.remove"), text: chip.firstChild.textContent });
    chip.append(button("×", () => change(() => fields[list].splice(index, 1)), { "aria-label": label }));
    return chip;
  });
  const chips = [...removable("instruments"), ...removable("corrections")];
  const options = lab.instruments.filter(({ name }) => !fields.instruments?.includes(name)).map(({ name }) => [name, name]);
  return el("div", { class: "chain chips" },
    el("b", {}, t("instrument.all")),
    chips.length ? chips : el("span", { class: "muted" }, t(lab.instruments.length ? "chain.none" : "setup.no_instruments")),
    options.length > 0 && select({ id: `${id}-add-instrument`, label: t("chain.add_instrument"), bare: true, blank: t("chain.add_instrument"), options,
      onchange: (name) => change(() => (fields.instruments ??= []).push(name)) }),
  );
}

function settingFields({ id, fields, rules }, spec) {
  const choice = (name, label, options, under) =>
    select({ id: `${id}-${name}`, label, options, value: (under ? fields[under] : fields)?.[name], blank: t("field.unstated"), onchange: keeper(fields, name, under) });
  const typed = (name, label, under) => {
    const value = (under ? fields[under] : fields)?.[name];
    return typeof value !== "object" && input({ id: `${id}-${name}`, label, value, onchange: (text) => keeper(fields, name, under)(asNumber(text)) });
  };
  const conditionField = (name, choices) => {
    const { label, options } = condition({ rules }, name, choices);
    return options ? choice(name, label, options, "conditions") : typed(name, label, "conditions");
  };
  const reading = spec?.methods?.find(({ name }) => name === fields.method)?.reading_unit ?? spec?.unit;
  const ohms = { wanted: rules.impedance_ohm };
  return [
    reading && choice("unit", t("file.unit"), unitsFor(reading).map((unit) => [unit, unit])),
    choice("frequency_unit", t("file.frequency_unit"), ["Hz", "kHz", "MHz", "GHz"].map((unit) => [unit, unit])),
    spec?.detectors && conditionField("detector", spec.detectors.ranks.flat()),
    // The source of an emission is a claim about one reading, and never a default.
    (spec?.conditions ?? []).filter((name) => !["port", "source"].includes(name)).map((name) => conditionField(name, rules.conditions[name]?.choices)),
    NUMBERS.map((name) => typed(name, term("file", name))),
    ohms.wanted && choice("impedance", t("setup.impedance"), ["renormalize", "as_is"].map((way) => [way, t(`impedance.${way}`, ohms)])),
  ];
}
