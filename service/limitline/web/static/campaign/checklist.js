// The requirements of a campaign, by test method, each with the control that settles it.
import { button, el, fill, prose } from "../dom.js";
import { asNumber, checkbox, input } from "../fields.js";
import { session } from "../session.js";
import { joined, statusText, t, term, title } from "../words.js";
import { companyAnswers } from "./company.js";

// A plan lists the frequencies that must be read. More than these make a sweep, which comes as a file.
const MOST_TYPED_ROWS = 30;
const LONG_LINE = 90;

/** `editing` is false for a campaign that takes no steps. Otherwise it can `typeReadings`, and wants to know `onchange`. */
export function checklist(view, draft, editing) {
  const groups = el("div");
  const draw = () => fill(groups, [...view.checklist, ...optionalGroup(view, draft)].map((group) => groupOf(group, draft, editing)));
  const answered = () => {
    draw();
    editing.onchange();
  };
  draw();
  return el("section", { class: "checklist", "aria-labelledby": "checklist-title" },
    el("div", { class: "title" }, el("h2", { id: "checklist-title" }, t("campaign.checklist")), editing && companyAnswers(view, draft, answered)),
    groups,
  );
}

/** Clauses that never change the verdict. Those not yet answered are known only to the plan. */
function optionalGroup({ optional }, { plan }) {
  const unanswered = plan.requirements.filter(({ need, rule }) => need === "optional" && !optional.some((item) => item.rule === rule));
  const blank = (rule) => ({ rule: rule.rule, quantity: rule.quantity, title: title(rule.title), status: "incomplete", missing: [], lines: [] });
  const items = [...optional, ...unanswered.map(blank)];
  return items.length ? [{ key: "optional", title: t("heading.optional"), items }] : [];
}

function groupOf({ key, title: heading, method, status, items }, draft, editing) {
  const done = items.filter((item) => item.status === "pass").length;
  // A group is folded once it is done, unless it has been opened or closed by hand since.
  const state = `${key} ${status}`;
  const open = (draft.unfolded ??= {})[state] ?? (status !== undefined && status !== "pass");
  return el("details", { class: "group", open, ontoggle: ({ target }) => (draft.unfolded[state] = target.open) },
    el("summary", {},
      mark(status),
      el("div", {}, el("h3", {}, heading), method && el("small", {}, method)),
      el("span", { class: "count" }, `${done} / ${items.length}`),
    ),
    el("ul", {}, items.map((item) => row(item, draft, editing))),
  );
}

function mark(status) {
  const text = { pass: session.start.marks.pass, fail: session.start.marks.fail, inconclusive: session.start.marks.inconclusive }[status];
  return el("span", { class: `mark ${status ?? ""}`, role: "img", "aria-label": status ? statusText(status) : t("need.optional") }, text);
}

function row(item, draft, editing) {
  const rule = draft.plan.requirements.find((one) => one.rule === item.rule);
  const quantity = rule?.follows_from ?? item.quantity;
  const spec = draft.plan.quantities[quantity];
  const lacking = editing && item.status === "incomplete" && spec;
  if (lacking && rule?.kind === "attestation" && !draft.statistics) {
    return gapsOf(item).map((gap) => attestation(item, gap, draft, editing));
  }
  const isSingle = lacking && spec.axis === "none" && spec.unit && quantity === item.quantity && !draft.statistics;
  return el("li", {},
    mark(item.status),
    el("div", {},
      el("span", { title: item.clause }, item.title),
      item.reading && el("small", {}, item.reading),
      !isSingle && item.lines.map(finding),
      editing && item.status === "fail" && el("small", {}, t("campaign.fail_stays")),
    ),
    item.margin && el("span", { class: "margin" }, item.margin, item.provisional && el("small", {}, t("provisional"))),
    lacking && (!isSingle || spec.methods.length > 0) && typeButton(item, quantity, draft, editing),
    isSingle && el("div", { class: "singles" }, gapsOf(item).map((gap, index) => singleValue(item, gap, index, spec, draft, editing))),
  );
}

/** A list of a dozen faces and polarisations is cut short until it is clicked or has the focus. */
function finding(line) {
  return el("small", line.length > LONG_LINE ? { class: "long", tabindex: 0 } : {}, prose(line));
}

const gapsOf = ({ missing }) => (missing.length ? missing : [{}]);

const keyOf = (quantity, conditions = {}) => [quantity, ...Object.entries(conditions).flat()].join(" ");

function attestation({ quantity, title: heading, clause }, { conditions, text: where }, { values }, { onchange }) {
  const [key, text] = [keyOf(quantity, conditions), joined([heading, where])];
  const keep = (value) => {
    if (value === undefined) values.delete(key);
    else values.set(key, { quantity, value, conditions: where ? conditions : undefined });
    tick.querySelector("input").checked = value === true;
    denial.setAttribute("aria-pressed", String(value === false));
    denial.textContent = denialText();
    onchange();
  };
  const answer = () => values.get(key)?.value;
  const denialText = () => t(answer() === false ? "campaign.not_met" : "campaign.deny");
  const tick = checkbox({ label: el("span", { title: clause }, text), checked: answer() === true, onchange: (checked) => keep(checked || undefined) });
  const denial = button(denialText(), () => keep(answer() === false ? undefined : false), { class: "link deny", "aria-pressed": String(answer() === false) });
  return el("li", { class: "attestation" }, tick, denial);
}

/** A field for each of the conditions that lack a value, such as the two pins of a mains plug. */
function singleValue({ rule, quantity, title: label }, { conditions = {}, text: where }, index, { unit }, { values }, { onchange }) {
  const key = keyOf(quantity, conditions);
  const keep = (text) => {
    if (text === "") values.delete(key);
    else values.set(key, { quantity, unit: values.get(key)?.unit ?? unit, value: asNumber(text), conditions: where ? conditions : undefined });
    onchange();
  };
  const given = values.get(key);
  const field = input({ id: `value-${rule}-${index}`, label: joined([label, where]), bare: true, value: given?.value, onchange: keep });
  return el("div", { class: "single" }, where && el("small", {}, where), field, unit !== "1" && term("unit", given?.unit ?? unit));
}

/** Opens a table for the next conditions that lack readings, with the frequencies that the standard names. */
function typeButton(item, quantity, draft, { typeReadings }) {
  const label = t("labelled", { label: t("typed.add"), text: item.title });
  return button(t("typed.add"), () => typeReadings(...nextTable(item, quantity, draft)), { class: "link", "aria-label": label });
}

function nextTable({ missing }, quantity, { plan, entries }) {
  const isBegun = ({ conditions }) =>
    entries.some(({ answers }) => answers.quantity === quantity && Object.entries(conditions).every(([name, value]) => answers[`conditions/${name}`] === value));
  const wanted = (missing.find((gap) => !isBegun(gap)) ?? missing[0])?.conditions ?? {};
  const blanks = plan.document.measurements.filter((blank) => blank.quantity === quantity);
  const blank = blanks.find(({ conditions = {} }) => Object.entries(wanted).every(([name, value]) => conditions[name] === value)) ?? {};
  const conditions = Object.entries(blank.conditions ?? wanted).map(([name, value]) => [`conditions/${name}`, value]);
  const places = blank.searched ? [] : blank.frequencies ?? blank.angles ?? [];
  const rows = places.length && places.length <= MOST_TYPED_ROWS ? places.map((x) => ({ x: String(x) })) : [{}];
  return [{ quantity, ...Object.fromEntries(conditions) }, rows];
}
