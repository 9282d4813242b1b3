// Labelled form controls. Each reports its value to `onchange`, with "" for none.
import { el } from "./dom.js";
import { session } from "./session.js";
import { t, term, title } from "./words.js";

/** `options` are [value, text] pairs; `blank` is the text of choosing none. */
export function select({ id, label, options, value, blank, onchange, ...rest }) {
  const all = blank === undefined ? options : [["", blank], ...options];
  const control = el("select", { id, onchange: () => onchange(control.value) },
    all.map(([own, text]) => el("option", { value: String(own), selected: String(own) === String(value ?? "") }, text)),
  );
  return labelled(control, label, rest);
}

/** Reports each keystroke, so that none is lost if the form is drawn again; or only `when`. */
export function input({ id, label, type = "text", value, placeholder, suggestions = [], onchange, when = "input", ...rest }) {
  const list = suggestions.length > 0 && el("datalist", { id: `${id}-list` }, suggestions.map((text) => el("option", { value: text })));
  const control = el("input", { id, type, value, placeholder, list: list && list.id, autocomplete: "off", spellcheck: "false" });
  control.addEventListener(when, () => onchange(control.value.trim()));
  return labelled(control, label, { ...rest, list });
}

export function checkbox({ id, label, checked, onchange, ...attributes }) {
  const box = el("input", { id, type: "checkbox", checked, onchange: () => onchange(box.checked), ...attributes });
  return el("label", { class: "check" }, box, label);
}

export function standardSelect(options) {
  const standards = session.rulesets.map((ruleset) => [ruleset.id, `${ruleset.id}: ${title(ruleset.title)}`]);
  return select({ id: "ruleset", label: t("standard"), options: standards, wide: true, ...options });
}

export function typeSelect(ruleset, options) {
  const types = (ruleset?.types ?? []).map((type) => [type.name, `${type.name}: ${title(type.title)}`]);
  return select({ id: "type", label: term("type", ruleset?.id, t("type")), options: types, wide: true, ...options });
}

/** One of the equipment's attributes, kept in `values` as the document wants it. */
export function attributeField(name, spec, values, { onchange = () => {}, ...rest } = {}) {
  const keep = (text) => {
    if (text === "") delete values[name];
    else values[name] = spec.kind === "numbers" ? text.split(/[\s,、，]+/).filter(Boolean).map(asNumber) : asNumber(text);
    onchange();
  };
  const common = { id: `attribute-${name}`, label: title(spec.title), value: values[name], onchange: keep, ...rest };
  if (spec.kind === "number" || spec.kind === "numbers") return input({ ...common, placeholder: spec.default });
  const options = spec.kind === "boolean" ? [[true, t("yes")], [false, t("no")]] : spec.choices.map((c) => [c, term(name, c)]);
  const usual = options.find(([value]) => value === spec.default);
  return select({ ...common, options, blank: usual ? t("field.default", { value: usual[1] }) : t("field.choose") });
}

/** For a form whose button stores something for good: Enter goes down a table's column, and never submits. */
export function enterGoesDown(event) {
  if (event.key !== "Enter" || event.isComposing || !event.target.matches("input")) return;
  event.preventDefault();
  const cell = event.target.closest("td");
  cell?.parentElement.nextElementSibling?.cells[cell.cellIndex].querySelector("input")?.focus();
}

/** Text that is no number stays text, for the service to refuse or to read as a name. */
export function asNumber(text) {
  const number = Number(text.normalize("NFKC").replace(/^[−ー]/, "-"));
  return text !== "" && Number.isFinite(number) ? number : text;
}

/** An `open` field is one that must still be answered. A `bare` one stands in a table, under its column's head. */
function labelled(control, label, { hint, open, wide, required, bare, list }) {
  if (bare) control.setAttribute("aria-label", label);
  if (hint) control.setAttribute("aria-describedby", `${control.id}-hint`);
  if (open || required) control.setAttribute("aria-required", "true");
  const field = el("div", { class: ["field", wide && "wide", bare && "bare", open && "open"].filter(Boolean).join(" "), "data-mark": t("field.needed") },
    !bare && el("label", { for: control.id }, label),
    control,
    list,
    hint && el("small", { id: `${control.id}-hint` }, hint),
  );
  if (open) control.addEventListener("input", () => field.classList.toggle("open", !control.value));
  return field;
}
