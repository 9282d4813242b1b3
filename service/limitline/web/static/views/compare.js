// Two versions of a rule set, side by side.
import { remember } from "../address.js";
import { json } from "../api.js";
import { blocks, sections } from "../blocks.js";
import { el, fill } from "../dom.js";
import { select, standardSelect, typeSelect } from "../fields.js";
import { loadInto } from "../problems.js";
import { rulesetNamed, session } from "../session.js";
import { lang, t } from "../words.js";

export function compareView({ ruleset, old, new: newer, type }) {
  const settings = { ruleset, old, new: newer, type };
  const [controls, result] = [el("div", { class: "fields" }), el("div")];

  function update(changes) {
    Object.assign(settings, changes);
    const chosen = rulesetNamed(settings.ruleset) ?? session.rulesets[0];
    const { versions } = chosen;
    settings.ruleset = chosen.id;
    settings.old ||= chosen.base ? "base" : (versions.at(-2) ?? versions[0]).version;
    settings.new ||= versions.at(-1).version;
    remember("compare", settings);
    const options = versions.map(({ version, effective_from: low }) =>
      [version, low ? t("bracketed", { text: version, aside: t("compare.since", { low }) }) : version]);
    fill(controls,
      standardSelect({ value: chosen.id, onchange: (id) => update({ ruleset: id, old: "", new: "", type: "" }) }),
      typeSelect(chosen, { value: settings.type, blank: t("field.all"), onchange: (name) => update({ type: name }) }),
      ["old", "new"].map((side) =>
        select({ id: side, label: t(`compare.${side}`), options: side === "old" && chosen.base ? [["base", t("house.builds_on")], ...options] : options, value: settings[side], onchange: (version) => update({ [side]: version }) })),
    );
    loadInto(result, async () => {
      if (versions.length === 1 && !chosen.base) return el("p", { class: "remark" }, t("compare.single"));
      const view = await json("v1/page/comparison", { query: { ...settings, lang } });
      return [blocks(view.lead), sections(view.sections)];
    });
  }

  update({});
  return [el("h1", {}, t("compare.title")), el("div", { class: "panel" }, controls), result];
}
