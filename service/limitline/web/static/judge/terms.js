// The equipment, and the terms on which it is judged.
import { el, staysOpen } from "../dom.js";
import { attributeField, input, select } from "../fields.js";
import { today } from "../session.js";
import { t, title } from "../words.js";
import { draft } from "./draft.js";

const DECISION_RULES = ["simple", "guard_band", "non_binary", "cispr_16_4_2"];

const isNeeded = ([name, spec]) => spec.required || draft.wanted.has(name);
const attributes = () => Object.entries(draft.plan?.attributes ?? {});

export const lacksAttribute = () => attributes().some(([name, spec]) => spec.required && !(name in draft.attributes));

export function neededAttributes() {
  return attributes().filter(isNeeded).map(([name, spec]) =>
    attributeField(name, spec, draft.attributes, { open: !(name in draft.attributes) }));
}

export function otherAttributes() {
  const others = attributes().filter((attribute) => !isNeeded(attribute));
  return others.length > 0 &&
    el("details", staysOpen(draft, "attributesOpen"),
      el("summary", {}, t("judge.attributes")),
      el("div", { class: "fields" }, others.map(([name, spec]) => attributeField(name, spec, draft.attributes))),
    );
}

export function scopeField() {
  const groups = Object.entries(draft.plan?.groups ?? {});
  const options = [
    ...["submitted", "full"].map((scope) => [scope, t(`scope.${scope}`)]),
    ...groups.map(([name, titles]) => [`group:${name}`, t("scope.groups", { groups: title(titles) })]),
  ];
  return select({ id: "scope", label: t("scope"), options, value: draft.scope, wide: true, onchange: (scope) => (draft.scope = scope) });
}

export function recordFields({ onday, onrule }) {
  const named = (name) =>
    input({ id: name, label: t(name), value: draft.equipment[name], onchange: (text) => (draft.equipment[name] = text || undefined) });
  const options = DECISION_RULES.map((rule) => [rule, t(`decision_rule.${rule}`)]);
  return el("details", staysOpen(draft, "recordOpen"),
    el("summary", {}, t("judge.record_details")),
    el("div", { class: "fields" },
      ["company", "model", "serial"].map(named),
      input({ id: "tested_on", label: t("tested_on"), type: "date", value: draft.tested_on || today(), onchange: onday }),
      select({ id: "decision_rule", label: t("decision_rule"), options, value: draft.decision_rule, wide: true, onchange: onrule }),
    ),
  );
}
