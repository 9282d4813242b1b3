// Makes or revises a set-up. It edits the document in place, so that what it does not show is kept.
import { go } from "../address.js";
import { button, el, fill, staysOpen } from "../dom.js";
import { asNumber, checkbox, input, standardSelect, typeSelect } from "../fields.js";
import { notice } from "../judge/evidence.js";
import { vocabularyOf } from "../judge/vocabulary.js";
import { loadInto } from "../problems.js";
import { filesNamedIn } from "../record/amend.js";
import { rulesetNamed } from "../session.js";
import { t, term, title } from "../words.js";
import { labForm } from "./instrument-form.js";
import { defaultsCard, patternCard } from "./setup-cards.js";
import { postSetup, setupFiles } from "./store.js";

export async function setupForm(earlier) {
  const document = structuredClone(earlier?.document ?? {});
  for (const list of ["defaults", "patterns", "measurements"]) document[list] = [document[list] ?? []].flat();
  document.equipment ??= {};
  const form = { name: earlier?.name, rules: await rulesOf(document) };
  const [content, outcome] = [el("div"), el("div")];
  const change = (edit) => loadInto(outcome, async () => {
    await edit();
    draw();
  });

  async function chooseStandard(ruleset) {
    Object.assign(document, { ruleset: ruleset || undefined, version: undefined });
    delete document.equipment.type;
    form.rules = await rulesOf(document);
  }

  function part(list, cardOf, blank) {
    const remove = (fields) => () => change(() => document[list].splice(document[list].indexOf(fields), 1));
    return [
      el("h2", {}, t(`setup.${list}`)),
      el("p", { class: "muted" }, t(`setup.${list}_about`)),
      el("ul", { class: "cards" }, document[list].map((fields, index) => cardOf({ id: `${list}${index}`, fields, rules: form.rules, change, remove: remove(fields) }))),
      el("div", { class: "actions" }, button(t(`setup.add_${list}`), () => change(() => document[list].push(blank)), { id: `add-${list}` })),
    ];
  }

  function draw() {
    const { equipment } = document;
    fill(content,
      el("div", { class: "fields" },
        input({ id: "name", label: t("setup.name"), value: form.name, required: true, wide: true, onchange: (text) => (form.name = text) }),
        input({ id: "company", label: t("company"), value: equipment.company, wide: true, onchange: (text) => (equipment.company = text || undefined) }),
        standardSelect({ value: document.ruleset, blank: t("field.choose"), onchange: (id) => change(() => chooseStandard(id)) }),
        typeSelect(rulesetNamed(document.ruleset), { value: equipment.type, blank: t("field.all"), onchange: (type) => (equipment.type = type || undefined) }),
      ),
      form.rules && [part("defaults", defaultsCard, {}), part("patterns", patternCard, { match: "" }), companyPart(document, form)],
    );
  }

  async function save() {
    if (!form.name) return notice("lab.need_fields", "#name");
    if (!document.ruleset && !earlier) return notice("lab.need_fields", "#ruleset");
    const files = earlier ? filesNamedIn(document, await setupFiles(earlier)) : [];
    await postSetup(form.name, document, files);
    return go("bench");
  }

  draw();
  return [
    el("h1", {}, earlier ? earlier.name : t("setup.new")),
    el("p", { class: "muted" }, t(earlier ? "setup.revise_about" : "setup.new_about")),
    labForm(outcome, save, content),
  ];
}

async function rulesOf({ ruleset, version }) {
  const latest = rulesetNamed(ruleset)?.versions.at(-1).version;
  return latest && vocabularyOf({ id: ruleset, version: version ?? latest });
}

function companyPart(document, form) {
  const answerTo = (quantity) => document.measurements.find((answer) => answer.quantity === quantity);
  const keep = (quantity, value, unit) => {
    document.measurements = document.measurements.filter((answer) => answer.quantity !== quantity);
    if (value !== "") document.measurements.push({ quantity, unit, value });
  };
  const control = ([quantity, spec]) => {
    const given = answerTo(quantity);
    if (!spec.unit) return checkbox({ label: title(spec.title), checked: given?.value === true, onchange: (checked) => keep(quantity, checked || "") });
    const unit = given?.unit ?? spec.unit;
    const label = t("bracketed", { text: title(spec.title), aside: term("unit", unit) });
    return input({ id: `answer-${quantity}`, label, value: given?.value, onchange: (text) => keep(quantity, asNumber(text), unit) });
  };
  const asked = Object.entries(form.rules.quantities).filter(([, spec]) => spec.company_wide);
  return asked.length > 0 && [
    el("h2", {}, t("company.answers")),
    el("p", { class: "muted" }, t("company.answers_about")),
    el("details", staysOpen(form, "answersOpen"),
      el("summary", {}, t("company.show", { count: asked.length })),
      el("div", { class: "fields" }, asked.filter(([, spec]) => spec.unit).map(control)),
      el("div", { class: "ticks" }, asked.filter(([, spec]) => !spec.unit).map(control)),
    ),
  ];
}
