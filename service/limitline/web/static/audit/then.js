// The limits on a day as they were known then, beside what is held for that day now.
import { addressOf, remember } from "../address.js";
import { json } from "../api.js";
import { blocks } from "../blocks.js";
import { el, fill } from "../dom.js";
import { input, standardSelect, typeSelect } from "../fields.js";
import { loadInto } from "../problems.js";
import { rulesetNamed, session, today } from "../session.js";
import { lang, t } from "../words.js";

export function thenPage({ ruleset, type, as_of = today(), known_at }) {
  const settings = { ruleset, type, as_of, known_at };
  const [choice, result] = [el("div", { class: "contents" }), el("div", { class: "panel" })];

  function update(changes) {
    Object.assign(settings, changes);
    const chosen = rulesetNamed(settings.ruleset) ?? session.rulesets[0];
    settings.ruleset = chosen.id;
    settings.type ||= chosen.types[0].name;
    remember("audit", { page: "then", ...settings });
    fill(choice,
      standardSelect({ value: chosen.id, onchange: (id) => update({ ruleset: id, type: "" }) }),
      typeSelect(chosen, { value: settings.type, onchange: (name) => update({ type: name }) }),
    );
    loadInto(result, async () => blocks((await json("v1/page/then-and-now", { query: { ...settings, lang } })).blocks));
  }

  update({});
  return [
    el("div", { class: "panel fields" },
      choice,
      input({ id: "as_of", label: t("limits.day"), type: "date", value: as_of, onchange: (day) => update({ as_of: day }) }),
      input({ id: "known_at", label: t("then.known_at"), type: "datetime-local", value: known_at, onchange: (moment) => update({ known_at: moment }), wide: true }),
    ),
    result,
  ];
}

/** For the Limits tab: what a revision has changed since the day that it shows, if anything. */
export async function revisedSince(query) {
  const view = await json("v1/page/then-and-now", { query: { ...query, changes_only: true, lang } });
  const { ruleset, type, as_of } = query;
  return view.revised && el("div", { class: "caution" },
    blocks(view.blocks),
    el("a", { href: addressOf("audit", { page: "then", ruleset, type, as_of }) }, t("audit.then")),
  );
}
