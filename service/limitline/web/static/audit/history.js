// Who changed a rule, when and why, and the stored verdicts that each version changes.
import { remember } from "../address.js";
import { json } from "../api.js";
import { blocks } from "../blocks.js";
import { el, fill } from "../dom.js";
import { select, standardSelect, typeSelect } from "../fields.js";
import { loadInto } from "../problems.js";
import { rulesetNamed, session } from "../session.js";
import { lang, t } from "../words.js";
import { impactOf } from "./impact.js";

export function historyPage({ ruleset, type, rule }) {
  const settings = { ruleset, type, rule };
  const [choice, rules, result] = [el("div", { class: "contents" }), el("div", { class: "contents" }), el("div")];

  function update(changes) {
    Object.assign(settings, changes);
    const chosen = rulesetNamed(settings.ruleset) ?? session.rulesets[0];
    settings.ruleset = chosen.id;
    remember("audit", { page: "history", ...settings });
    fill(choice,
      standardSelect({ value: chosen.id, onchange: (id) => update({ ruleset: id, type: "", rule: "" }) }),
      typeSelect(chosen, { value: settings.type, blank: t("field.all"), onchange: (name) => update({ type: name, rule: "" }) }),
    );
    const wanted = { ...settings };
    loadInto(result, async () => {
      const view = await json("v1/page/history", { query: { ...wanted, lang } });
      if (wanted.ruleset === settings.ruleset && wanted.type === settings.type) {
        fill(rules, select({ id: "rule", label: t("column.rule"), options: view.rules, value: settings.rule, blank: t("field.all"), onchange: (name) => update({ rule: name }), wide: true }));
      }
      return view.items.map((item) =>
        el("section", { class: "panel" }, el("h2", {}, item.title), item.version && impactOf(wanted.ruleset, item.version), blocks(item.blocks)));
    });
  }

  update({});
  return [el("div", { class: "panel fields" }, choice, rules), result];
}
