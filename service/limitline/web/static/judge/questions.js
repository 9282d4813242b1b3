// What an entry leaves open. A question's `path` is where its answer goes in the measurement.
import { lab } from "../lab/store.js";
import { inputTitle, joined, t, term, title } from "../words.js";
import { fitting, offered, typeable, unitsFor } from "./fitting.js";
import { readName } from "./names.js";
import { presetAt } from "./presets.js";

export const UNUSED_PORT = "-";
const LONGEST_NARROW_LABEL = 24;
const NUMBERS = ["impedance_ohm", "rbw_hz", "uncertainty", "u_cispr", "frequency"];

/**
 * Each has its `value`, if any: the user's answer, the set-up's, or on request the file name's.
 * An `optional` one need not be answered. An `own` one differs from file to file of one kind.
 */
export function questionsFor(entry) {
  const { draft } = entry;
  const questions = new Map();
  const name = entry.file ? readName(entry) : { ports: [], conditions: {} };
  const ask = (path, question) => {
    if (!questions.has(path)) questions.set(path, settle(entry, { path, ...question, named: namedAnswer(entry, name, path, question) }));
    return questions.get(path).value;
  };
  const askAsTold = (asked) => Object.entries(asked).forEach(([path, choices]) => ask(path, told(draft, path, choices)));
  askAsTold(entry.hints);
  if (!draft.plan || !(entry.contents || entry.rows)) return [...questions.values()];

  const conditions = (isNetwork(entry) ? askOfNetwork : entry.rows ? askOfTyped : askOfTraces)(entry, ask);
  const { ports, ...others } = entry.asked;
  askAsTold(others);
  for (const [key, choices] of Object.entries(conditions)) ask(`conditions/${key}`, { ...condition(draft, key, choices), optional: true });
  if (draft.decision_rule !== "simple") ask("uncertainty", { ...told(draft, "uncertainty"), wide: true });
  if (draft.statistics) ask("sample", { label: t("column.sample"), own: true, usual: entry.preset.serial ?? name.serial });
  if (draft.units === "several") ask("serial", { label: t("serial"), own: true, usual: entry.preset.serial ?? name.serial });
  if (entry.file && (isNetwork(entry) || spanIsFrequency(entry))) {
    ["from", "to"].forEach((end, index) => ask(`band/${index}`, { label: t(`file.band_${end}`), number: true, optional: true }));
  }
  ask("informative", { label: t("file.use"), options: [[true, t("file.informative")]], blank: t("file.for_verdict"), optional: true });
  const quantity = questions.get("quantity")?.value;
  return [...questions.values()].map((question) => withReminder(draft, quantity, question));
}

/** A distance of 10 m that was given for the last unit must not fall away unseen, as an optional answer could. */
function withReminder(draft, quantity, question) {
  if (!question.optional || question.value !== undefined || question.named !== undefined) return question;
  const before = [...draft.answered, ...draft.answeredInSteps].filter((one) => nameIn(one.quantity) === nameIn(quantity) && question.path in one.answers);
  const texts = new Set(before.map(({ answers }) => answerText({ ...question, value: answers[question.path] })));
  return texts.size ? { ...question, shown: true, hint: t("earlier.hint", { text: joined([...texts]) }) } : question;
}

export const answerText = ({ options, value }) => options?.find(([own]) => String(own) === String(value))?.[1] ?? String(value);

/** A Touchstone file of a type without ports is taken trace by trace, like any other. */
export const isNetwork = ({ contents, draft }) => Boolean(contents?.ports) && draft.plan?.ports.length > 0;

export const isOpen = ({ optional, value }) => !optional && value === undefined;

export const quantityOf = (entry) => chosenFor(entry)?.quantity;

/** The entry's `quantity`, its `spec` and any `method`, once they are known. */
export function chosenFor(entry) {
  const chosen = questionsFor(entry).find(({ path }) => path === "quantity")?.value;
  return chosen && typeable(entry.draft.plan).find((one) => nameOf(one) === chosen);
}

export function condition(draft, name, choices) {
  const spec = draft.rules?.conditions?.[name];
  const label = term("condition", name, spec ? title(spec.title) : name);
  const wide = label.length > LONGEST_NARROW_LABEL;
  if (!choices?.length) return { label, number: true, wide };
  const options = choices.map((choice) => [choice, term(name, choice, term("choice", choice))]);
  const usual = options.find(([choice]) => choice === spec?.default);
  return { label, options, wide, blank: usual && t("field.default", { value: usual[1] }) };
}

/** A question that the service asked, by a fault's `field` and `choices`. */
export function told(draft, path, choices) {
  const [first, ...rest] = path.split("/");
  if (first === "conditions") return condition(draft, rest[0], choices);
  const field = rest.at(-1) ?? first;
  return { label: term("file", field), options: choices?.map((choice) => [choice, term(field, choice)]), number: NUMBERS.includes(field) };
}

const nameOf = ({ quantity, method }) => (method ? `${quantity} ${method.name}` : quantity);

const nameIn = (quantityAndMethod) => quantityAndMethod?.split(" ")[0];

const spanIsFrequency = ({ contents }) => contents.traces[0]?.axis === "frequency";

function settle(entry, question) {
  const { path, named, usual } = question;
  const stated = presetAt(entry, path);
  const preset = stated === null && path.startsWith("ports/") ? UNUSED_PORT : stated ?? undefined;
  const value = entry.answers[path] ?? preset ?? (entry.byName ? named : undefined) ?? usual;
  const own = question.own || named !== undefined || path.startsWith("ports/") || (path.startsWith("conditions/") && preset !== undefined);
  return { ...question, value, own, preset: entry.answers[path] === undefined && preset !== undefined };
}

function namedAnswer({ contents }, { ports, conditions }, path, { options }) {
  const [first, second] = path.split("/");
  let named;
  if (first === "ports" && ports.length === contents.ports) named = ports[second];
  if (first === "conditions") named = second === "port" ? ports.join("-") : conditions[second];
  return options && !options.some(([value]) => value === named) ? undefined : named;
}

function askOfNetwork({ contents, draft: { plan, rules } }, ask) {
  const options = [...plan.ports.map((port) => [port, port]), [UNUSED_PORT, t("file.port_unused")]];
  if (contents.ports > 1 || plan.ports.length > 1) {
    for (let index = 0; index < contents.ports; index++) ask(`ports/${index}`, { label: t("file.port", { number: index + 1 }), options });
  }
  if (rules.impedance_ohm && contents.reference_ohm.some((ohm) => ohm !== rules.impedance_ohm)) {
    const ohms = { own: [...new Set(contents.reference_ohm)].join(", "), wanted: rules.impedance_ohm };
    const ways = ["renormalize", "as_is"].map((way) => [way, t(`impedance.${way}`, ohms)]);
    ask("impedance", { label: t("file.impedance", ohms), options: ways, wide: true });
  }
  const given = Object.values(plan.quantities).filter((spec) => spec.from_touchstone);
  const { port, ...conditions } = Object.assign({}, ...given.map((spec) => spec.conditions));
  return conditions;
}

function askOfTraces(entry, ask) {
  const { draft } = entry;
  let traces = entry.contents.traces.filter((trace) => trace.missing_points < trace.points);
  if (!traces.length) traces = entry.contents.traces;
  if (traces.length > 1) {
    const options = traces.map(({ name }) => [name, name]);
    const optional = traces.every((trace) => trace.detector || Object.keys(trace.conditions).length) && !("trace" in entry.asked);
    const chosen = ask("trace", { label: t("file.trace"), options, optional, blank: optional ? t("field.all") : undefined });
    if (chosen !== undefined) traces = traces.filter(({ name }) => name === chosen);
  }
  const likely = fitting(draft.plan, traces);
  const chosen = askQuantity(entry, ask, offered(draft.plan), likely, likely.length === 1 && traces.every((trace) => trace.unit));
  if (!chosen) return {};
  const { spec, method } = chosen;
  const unstated = (name) => traces.some((trace) => trace[name] === null);
  if (unstated("unit")) askUnit(ask, method?.reading_unit ?? spec.unit);
  for (const input of Object.entries(method?.inputs ?? {})) askInput(draft, ask, ...input);
  if (spec.axis === "angle" && unstated("frequency_hz")) ask("frequency", { label: t("file.frequency"), number: true, optional: true });
  const open = Object.entries(spec.conditions).filter(([name]) => traces.some((trace) => !(name in trace.conditions)));
  return askSettings(entry, ask, chosen, Object.fromEntries(open), unstated);
}

function askOfTyped(entry, ask) {
  const { draft } = entry;
  const chosen = askQuantity(entry, ask, typeable(draft.plan), [], false);
  if (!chosen?.spec.unit) return chosen?.spec.conditions ?? {};
  const { spec, method } = chosen;
  const unit = method ? method.reading_unit : spec.unit;
  if (unit) askUnit(ask, unit, unit);
  for (const [name, input] of Object.entries(method?.inputs ?? {})) if (!input.unit) askInput(draft, ask, name, input);
  if (spec.axis === "angle") ask("frequency", { label: t("file.frequency"), number: true, optional: true });
  if (spec.allows_searched) {
    ["from", "to"].forEach((end, index) => ask(`searched/${index}`, { label: t(`typed.searched_${end}`), number: true, optional: true, shown: true }));
  }
  return askSettings(entry, ask, chosen, spec.conditions, () => true);
}

/** Asks for the detector, the bandwidth and the port, and gives the other conditions. */
function askSettings({ draft, asked }, ask, { quantity }, { detector, port, ...conditions }, unstated) {
  if (detector && unstated("detector")) {
    const optional = draft.rules.quantities[quantity].detectors?.required === false && !("conditions/detector" in asked);
    ask("conditions/detector", { ...condition(draft, "detector", detector), optional });
  }
  if (detector && unstated("rbw_hz")) ask("rbw_hz", { ...told(draft, "rbw_hz"), optional: !("rbw_hz" in asked) });
  const ports = draft.plan.requirements.filter((rule) => rule.quantity === quantity)
    .flatMap((rule) => [...(rule.conditions.port ?? []), ...rule.each.map((each) => each.port)]).filter(Boolean);
  if (port && ports.length) ask("conditions/port", condition(draft, "port", [...new Set(ports)]));
  // The whole of a requirement wants each line or polarisation, and a stored file cannot be told its own later.
  const rules = draft.scope === "submitted" ? [] : draft.plan.requirements.filter((rule) => rule.quantity === quantity);
  for (const [name, choices] of Object.entries(conditions)) {
    const wantsSeveral = ({ each }) => new Set(each.map((one) => one[name])).size > 1;
    if (!choices.length || draft.rules.conditions[name].default || !rules.length || !rules.every(wantsSeveral)) continue;
    const { options, ...question } = condition(draft, name, choices);
    const worst = choices.includes("max") ? [] : [["max", t("file.worst_of_all")]];
    ask(`conditions/${name}`, { ...question, options: [...options, ...worst] });
  }
  return conditions;
}

function askQuantity(entry, ask, all, likely, settled) {
  const isLikely = (one) => likely.some((other) => nameOf(other) === nameOf(one));
  const options = all.toSorted((a, b) => isLikely(b) - isLikely(a)).map((one) => {
    const text = title(one.spec.title);
    return [nameOf(one), one.method ? t("bracketed", { text, aside: title(one.method.title) }) : text];
  });
  const guessed = settled && entry.answers.quantity === undefined && !entry.preset.quantity;
  const chosen = ask("quantity", {
    label: t("file.quantity"), options, wide: true,
    ...(settled && { usual: nameOf(likely[0]) }),
    ...(guessed && { hint: t("file.only_fit") }),
  });
  return all.find((one) => nameOf(one) === chosen);
}

function askUnit(ask, wanted, usual) {
  ask("unit", { label: t("file.unit"), options: unitsFor(wanted).map((unit) => [unit, unit === "1" ? t("file.ratio") : term("unit", unit)]), usual });
}

/** An input with no unit is a yes or a no. One in decibels may be an instrument, or a table among the files. */
function askInput(draft, ask, name, input) {
  const { unit, required } = input;
  const label = inputTitle(draft.rules, input);
  const common = { optional: !required, wide: true };
  if (!unit) return ask(`inputs/${name}`, { ...common, label, options: [[true, t("yes")], [false, t("no")]] });
  const tables = [...lab.instruments.filter(({ correction }) => correction).map((one) => one.name), ...draft.tables.keys()];
  const suggestions = unit.startsWith("dB") ? tables : [];
  const hint = suggestions.length > 0 ? t("file.input_hint") : undefined;
  return ask(`inputs/${name}`, { ...common, label: t("bracketed", { text: label, aside: unit }), number: true, suggestions, hint });
}
