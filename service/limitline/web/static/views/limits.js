// The limits of a type on any day.
import { remember } from "../address.js";
import { json } from "../api.js";
import { revisedSince } from "../audit/then.js";
import { blocks, sections } from "../blocks.js";
import { el, fill } from "../dom.js";
import { attributeField, input, select, standardSelect, typeSelect } from "../fields.js";
import { loadInto } from "../problems.js";
import { rulesetNamed, session, today } from "../session.js";
import { lang, t, title } from "../words.js";

export function limitsView(asked) {
  const settings = { ruleset: asked.ruleset, type: asked.type, as_of: asked.as_of, quantity: asked.quantity };
  let attributes = parsed(asked.attributes);
  const [choice, quantity, equipment, result] = [el("div", { class: "contents" }), el("div", { class: "contents" }), el("div"), el("div", { class: "limits" })];
  const day = input({ id: "as_of", label: t("limits.day"), type: "date", value: settings.as_of ?? today(), onchange: (as_of) => update({ as_of }) });
  let planned;

  function update(changes) {
    Object.assign(settings, changes);
    if ("type" in changes) [settings.quantity, attributes] = ["", {}];
    const ruleset = rulesetNamed(settings.ruleset) ?? session.rulesets[0];
    settings.ruleset = ruleset.id;
    settings.type ||= ruleset.types[0].name;
    settings.attributes = Object.keys(attributes).length ? JSON.stringify(attributes) : "";
    remember("limits", settings);
    fill(choice,
      standardSelect({ value: ruleset.id, onchange: (id) => update({ ruleset: id, type: "" }) }),
      typeSelect(ruleset, { value: settings.type, onchange: (type) => update({ type }) }),
    );
    const wanted = { ...settings };
    loadInto(result, async () => {
      const view = await json("v1/page/limits", { query: { ...wanted, lang } });
      await offerFilters(wanted);
      return [blocks(view.lead), await revisedSince(wanted), sections(view.sections)];
    });
  }

  async function offerFilters({ ruleset, type, as_of, attributes: given }) {
    const plan = await json(`v1/rulesets/${encodeURIComponent(ruleset)}/types/${encodeURIComponent(type)}`, { query: { as_of, attributes: given } });
    if (ruleset !== settings.ruleset || type !== settings.type) return;
    const measuredFirst = [...plan.requirements].sort((a, b) => !a.unit - !b.unit);
    const names = [...new Set(measuredFirst.map((rule) => rule.quantity))];
    const options = names.map((name) => [name, plan.quantities[name] ? title(plan.quantities[name].title) : name]);
    fill(quantity, select({ id: "quantity", label: t("file.quantity"), options, value: settings.quantity, blank: t("field.all"), onchange: (name) => update({ quantity: name }) }));
    // Drawing the attributes again would wipe one that is being typed.
    if (planned === `${plan.ruleset.digest} ${type}`) return;
    planned = `${plan.ruleset.digest} ${type}`;
    const fields = Object.entries(plan.attributes).map(([name, spec]) => attributeField(name, spec, attributes, { onchange: () => update({}), when: "change" }));
    fill(equipment, fields.length > 0 &&
      el("details", { open: Boolean(given) }, el("summary", {}, t("judge.attributes")), el("div", { class: "fields" }, fields)));
  }

  update({});
  return [
    el("h1", {}, t("nav.limits")),
    el("div", { class: "panel" }, el("div", { class: "fields" }, choice, day, quantity), equipment),
    result,
  ];
}

function parsed(text) {
  try {
    return { ...JSON.parse(text) };
  } catch {
    return {};
  }
}
