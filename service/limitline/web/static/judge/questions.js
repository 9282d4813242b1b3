// What a file leaves open. A question's `path` is where its answer goes in the measurement.
import { t, term, title } from "../words.js";
import { draft } from "./draft.js";
import { fitting, offered, unitsFor } from "./fitting.js";

export const UNUSED_PORT = "-";
const NUMBERS = ["impedance_ohm", "rbw_hz", "uncertainty", "u_cispr", "frequency"];

/** Each has its `value`, if any. An `optional` one need not be answered. */
export function questionsFor(entry) {
  const questions = new Map();
  const ask = (path, question) => {
    if (!questions.has(path)) questions.set(path, { path, value: entry.answers[path], ...question });
    return questions.get(path).value;
  };
  const askAsTold = (asked) => Object.entries(asked).forEach(([path, choices]) => ask(path, told(path, choices)));
  askAsTold(entry.hints);
  if (entry.contents && draft.plan) {
    const conditions = isNetwork(entry) ? askOfNetwork(entry, ask) : askOfTraces(entry, ask);
    const { ports, ...others } = entry.asked;
    askAsTold(others);
    for (const [name, choices] of Object.entries(conditions)) ask(`conditions/${name}`, { ...condition(name, choices), optional: true });
    if (draft.decision_rule !== "simple") ask("uncertainty", { ...told("uncertainty"), wide: true });
  }
  return [...questions.values()];
}

/** A Touchstone file of a type without ports is taken trace by trace, like any other. */
export const isNetwork = ({ contents }) => Boolean(contents.ports) && draft.plan.ports.length > 0;

export const isOpen = ({ optional, value }) => !optional && value === undefined;

/** As [path, value] pairs. An answer to a question that no longer arises is left behind. */
export function answersOf(entry) {
  return questionsFor(entry).filter(({ value }) => value !== undefined).flatMap(({ path, value }) => {
    if (path === "frequency" && typeof value === "number") return [[path, value], ["frequency_unit", "MHz"]];
    if (path !== "quantity") return [[path, path.startsWith("ports/") && value === UNUSED_PORT ? null : value]];
    const [quantity, method] = value.split(" ");
    return [["quantity", quantity], ["method", method]];
  });
}

function askOfNetwork({ contents }, ask) {
  const { plan, rules } = draft;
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
  let traces = entry.contents.traces.filter((trace) => trace.missing_points < trace.points);
  if (!traces.length) traces = entry.contents.traces;
  if (traces.length > 1) {
    const options = traces.map(({ name }) => [name, name]);
    const optional = traces.every((trace) => trace.detector || Object.keys(trace.conditions).length) && !("trace" in entry.asked);
    const chosen = ask("trace", { label: t("file.trace"), options, optional, blank: optional ? t("field.all") : undefined });
    if (chosen !== undefined) traces = traces.filter(({ name }) => name === chosen);
  }
  const { spec, method, quantity } = askQuantity(entry, traces, ask) ?? {};
  if (!spec) return {};
  const unstated = (name) => traces.some((trace) => trace[name] === null);
  if (unstated("unit")) {
    const units = unitsFor(method?.reading_unit ?? spec.unit);
    ask("unit", { label: t("file.unit"), options: units.map((unit) => [unit, unit === "1" ? t("file.ratio") : unit]) });
  }
  const open = Object.entries(spec.conditions).filter(([name]) => traces.some((trace) => !(name in trace.conditions)));
  const { detector, port, ...conditions } = Object.fromEntries(open);
  if (detector && unstated("detector")) {
    const optional = draft.rules.quantities[quantity].detectors?.required === false && !("conditions/detector" in entry.asked);
    ask("conditions/detector", { ...condition("detector", detector), optional });
  }
  if (spec.axis === "angle" && unstated("frequency_hz")) {
    ask("frequency", { label: t("file.frequency"), number: true, optional: true });
  }
  if (detector && unstated("rbw_hz")) ask("rbw_hz", { ...told("rbw_hz"), optional: !("rbw_hz" in entry.asked) });
  ask("offset", { label: t("file.offset"), number: true, optional: true });
  if (!port) return conditions;
  const ports = draft.plan.requirements.filter((rule) => rule.quantity === quantity)
    .flatMap((rule) => [...(rule.conditions.port ?? []), ...rule.each.map((each) => each.port)]).filter(Boolean);
  if (ports.length) ask("conditions/port", condition("port", [...new Set(ports)]));
  return conditions;
}

function askQuantity(entry, traces, ask) {
  const nameOf = ({ quantity, method }) => (method ? `${quantity} ${method.name}` : quantity);
  const likely = fitting(draft.plan, traces).map(nameOf);
  const all = offered(draft.plan).sort((a, b) => likely.includes(nameOf(b)) - likely.includes(nameOf(a)));
  const options = all.map((one) => {
    const text = title(one.spec.title);
    return [nameOf(one), one.method ? t("bracketed", { text, aside: title(one.method.title) }) : text];
  });
  const settled = likely.length === 1 && traces.every((trace) => trace.unit) && entry.answers.quantity === undefined;
  const chosen = ask("quantity", {
    label: t("file.quantity"), options, wide: true,
    ...(settled && { value: likely[0], hint: t("file.only_fit") }),
  });
  return all.find((one) => nameOf(one) === chosen);
}

function condition(name, choices) {
  const spec = draft.rules.conditions?.[name];
  const label = term("condition", name, spec ? title(spec.title) : name);
  if (!choices?.length) return { label, number: true };
  const options = choices.map((choice) => [choice, term(name, choice, term("choice", choice))]);
  const usual = options.find(([choice]) => choice === spec?.default);
  return { label, options, blank: usual && t("field.default", { value: usual[1] }) };
}

/** A question that the service asked, by a fault's `field` and `choices`. */
function told(path, choices) {
  const [first, ...rest] = path.split("/");
  if (first === "conditions") return condition(rest[0], choices);
  const field = rest.at(-1) ?? first;
  const name = term("file", field);
  return {
    label: first === "corrections" ? t("file.of_table", { number: Number(rest[0]) + 1, name }) : name,
    options: choices?.map((choice) => [choice, term(field, choice)]),
    number: NUMBERS.includes(field),
  };
}
