// The equipment, and the terms on which it is judged.
import { el, staysOpen } from "../dom.js";
import { attributeField, checkbox, input, select, standardSelect, typeSelect } from "../fields.js";
import { rulesetNamed, today } from "../session.js";
import { equipmentLabel, t, title } from "../words.js";
import { chooseType, loadPlan } from "./draft.js";

const DECISION_RULES = ["simple", "guard_band", "non_binary", "cispr_16_4_2"];

/** The standard, the type and the attributes that its limits depend on. */
export function subjectFields(draft, change) {
  const choose = (ruleset, type) => change(() => {
    chooseType(draft, ruleset, type);
    return loadPlan(draft);
  });
  const onlyType = (id) => (rulesetNamed(id)?.types.length === 1 ? rulesetNamed(id).types[0].name : "");
  const attributes = Object.entries(draft.plan?.attributes ?? {});
  const needed = attributes.filter(([name, spec]) => spec.required || draft.wanted.has(name));
  const others = attributes.filter((attribute) => !needed.includes(attribute));
  return [
    el("div", { class: "fields" },
      standardSelect({ value: draft.ruleset, blank: t("field.choose"), onchange: (id) => choose(id, onlyType(id)) }),
      typeSelect(rulesetNamed(draft.ruleset), {
        value: draft.type,
        blank: t(draft.ruleset ? "field.choose" : "judge.standard_first"),
        onchange: (type) => choose(draft.ruleset, type),
      }),
      needed.map(([name, spec]) => attributeField(name, spec, draft.attributes, { open: !(name in draft.attributes), wide: true })),
    ),
    others.length > 0 &&
      el("details", staysOpen(draft, "attributesOpen"),
        el("summary", { id: "attributes" }, t("judge.attributes")),
        el("div", { class: "fields" }, others.map(([name, spec]) => attributeField(name, spec, draft.attributes, { wide: true }))),
      ),
  ];
}

/** The message and the control for what `subjectFields` still lacks. */
export function subjectObstacle({ ruleset, type, plan, attributes }) {
  if (!ruleset || !type || !plan) return ["judge.need_type", ruleset ? "#type" : "#ruleset"];
  const lacking = Object.entries(plan.attributes).find(([name, spec]) => spec.required && !(name in attributes));
  return lacking ? ["judge.need_answers", `#attribute-${lacking[0]}`] : null;
}

export function equipmentFields({ equipment }, names, more = {}) {
  const keep = (name) => (text) => (equipment[name] = text || undefined);
  return names.map((name) => input({ id: name, label: equipmentLabel(name), value: equipment[name], onchange: keep(name), ...more }));
}

/** A record is found again by its serial, and cannot be edited, so it is asked for before storing. */
export function serialObstacle(draft, draw) {
  if (draft.equipment.serial || draft.noSerial) return null;
  draft.serialAsked = true;
  draw();
  return ["judge.need_serial", "#serial"];
}

export function noSerialBox(draft) {
  return Boolean(draft.serialAsked) && !draft.equipment.serial &&
    checkbox({ id: "no-serial", label: t("judge.no_serial"), checked: draft.noSerial, onchange: (checked) => (draft.noSerial = checked) });
}

export function scopeField(draft) {
  const options = [
    ...["submitted", "full"].map((scope) => [scope, t(`scope.${scope}`)]),
    ...Object.entries(draft.plan?.groups ?? {}).map(([name, titles]) => [`group:${name}`, t("scope.groups", { groups: title(titles) })]),
  ];
  return select({ id: "scope", label: t("scope"), options, value: draft.scope, wide: true, onchange: (scope) => (draft.scope = scope) });
}

export function decisionField(draft, change) {
  const options = DECISION_RULES.map((rule) => [rule, t(`decision_rule.${rule}`)]);
  const onchange = (rule) => change(() => (draft.decision_rule = rule));
  return select({ id: "decision_rule", label: t("decision_rule"), options, value: draft.decision_rule, wide: true, onchange });
}

/** `onchange` is told of a new day, which may pick another edition. */
export function dayField(draft, onchange = () => {}) {
  const keep = (day) => {
    draft.tested_on = day;
    onchange();
  };
  return input({ id: "tested_on", label: t("tested_on"), type: "date", value: draft.tested_on || today(), onchange: keep });
}
