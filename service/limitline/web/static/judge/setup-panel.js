// The set-up in use, and every correction that the next file would get.
import { addressOf } from "../address.js";
import { button, el } from "../dom.js";
import { select } from "../fields.js";
import { lab, setupNamed } from "../lab/store.js";
import { setupLines } from "../lab/summary.js";
import { mayStore } from "../session.js";
import { t, title } from "../words.js";
import { chainKey, knownChains, linkName } from "./corrections.js";
import { chooseType, loadPlan } from "./draft.js";
import { chosenFor, questionsFor } from "./questions.js";
import { saveAsSetup } from "./save-setup.js";

export function setupPanel(draft, change) {
  const setup = setupNamed(draft.setup || draft.campaign?.document.setup);
  const own = draft.campaign?.document.defaults || draft.campaign?.document.patterns ? setupLines(draft.campaign.document, draft.rules) : [];
  const lines = [...(setup ? setupLines(setup.document, draft.rules) : []), ...own, ...keptLines(draft, change), ...methodLines(draft)];
  return el("aside", { class: "panel setup", "aria-labelledby": "setup-title" },
    el("div", { class: "title" }, el("h2", { id: "setup-title" }, t("setup.in_use")), el("a", { href: addressOf("bench") }, t("setup.manage"))),
    draft.document && el("p", { class: "note" }, t("setup.by_document")),
    lab.setups.length > 0 && !draft.document && setupSelect(draft, change, { bare: true }),
    !draft.document && (lines.length ? el("ul", { class: "lines" }, lines) : el("p", { class: "muted" }, t("setup.nothing"))),
    mayStore() && !draft.document && !setup && draft.plan && draft.entries.some(({ contents }) => contents) &&
      el("div", { class: "actions" }, button(t("setup.save_answers"), () => saveAsSetup(draft, change), { class: "link" })),
  );
}

export function setupSelect(draft, change, more = {}) {
  const fits = ({ document: { ruleset } }) => !draft.campaign || !ruleset || ruleset === draft.ruleset;
  const inherited = draft.campaign?.document.setup;
  return select({
    id: "setup", label: t("setup.one"), value: draft.setup || inherited, blank: inherited ? undefined : t("setup.none"),
    options: lab.setups.filter(fits).map(({ name }) => [name, name]),
    onchange: (name) => change(() => useSetup(draft, name)),
    ...more,
  });
}

/** What the set-up says of the equipment and the terms is put into the form, where it can be seen. */
async function useSetup(draft, name) {
  draft.setup = name;
  if (!name || draft.campaign) return;
  const { ruleset = draft.ruleset, equipment: { type, attributes, ...equipment } = {}, scope, decision_rule } = setupNamed(name).document;
  if (ruleset !== draft.ruleset || (type && type !== draft.type)) chooseType(draft, ruleset, type ?? "");
  Object.assign(draft.equipment, equipment);
  Object.assign(draft.attributes, attributes);
  if (typeof scope === "string") draft.scope = scope;
  else if (scope?.length === 1) draft.scope = `group:${scope[0]}`;
  draft.decision_rule = decision_rule ?? draft.decision_rule;
  await loadPlan(draft);
}

/** A method's inputs, such as an antenna factor and a cable's loss, correct the readings too. */
function methodLines(draft) {
  const lines = new Map();
  for (const entry of draft.entries) {
    const inputs = questionsFor(entry).filter(({ path, number }) => path.startsWith("inputs/") && number && path in entry.answers);
    const texts = inputs.map(({ label, value }) => t("labelled", { label: label.split(/[:：]/)[0], text: value }));
    if (texts.length) lines.set(texts.join(), el("li", {}, el("b", {}, title(chosenFor(entry).spec.title)), el("div", { class: "chips" }, texts.map((text) => el("span", { class: "chip" }, text)))));
  }
  return [...lines.values()];
}

function keptLines(draft, change) {
  const kept = new Map(knownChains(draft).filter(({ chain }) => chain.length).map((known) => [`${known.quantity} ${chainKey(known.chain)}`, known]));
  return [...kept.values()].map(({ quantity, chain }) => {
    const forget = () => change(() => (draft.earlier = draft.earlier.filter((known) => chainKey(known.chain) !== chainKey(chain))));
    const spec = draft.rules?.quantities[quantity];
    const inUse = draft.entries.some((entry) => entry.chain === chain);
    return el("li", {},
      el("div", { class: "title" },
        el("b", {}, spec ? title(spec.title) : quantity === "touchstone" ? "Touchstone" : quantity),
        !inUse && button(t("setup.forget"), forget, { class: "link" }),
      ),
      el("div", { class: "chips" }, chain.map((link) => el("span", { class: "chip" }, linkName(link)))),
      el("small", {}, t("setup.kept")),
    );
  });
}
