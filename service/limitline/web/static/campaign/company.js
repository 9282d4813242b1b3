// The answers that hold for a whole company, such as its quality system: given once, and reused.
import { ask } from "../dialog.js";
import { button, el, fill } from "../dom.js";
import { lab, postSetup, setupFiles, setupNamed } from "../lab/store.js";
import { t } from "../words.js";

/** Reusing ticks the boxes, for the user to look over and add. `onanswered` draws them again. */
export function companyAnswers(view, draft, onanswered) {
  const lacking = new Set(view.checklist.flatMap(({ items }) => items).filter(({ status }) => status === "incomplete").map(({ quantity }) => quantity));
  const useful = ({ document }) => (document.measurements ?? []).filter(({ quantity }) => lacking.has(quantity));
  const sources = lab.setups.filter((setup) => isForCompany(setup, view) && useful(setup).length);
  const said = el("small", { role: "status" });

  function reuse(setup) {
    for (const { quantity, unit, value } of useful(setup)) if (!draft.values.has(quantity)) draft.values.set(quantity, { quantity, unit, value });
    onanswered();
  }

  function keep() {
    const pending = [...draft.values.values()].filter(({ quantity }) => view.company_wide.includes(quantity));
    const answers = new Map([...view.company_answers, ...pending].map((answer) => [answer.quantity, answer]));
    if (!answers.size) return fill(said, t("company.none_yet"));
    const value = view.campaign.document.setup ?? view.equipment.company ?? "";
    const fields = [{ name: "name", label: t("setup.name"), value, suggestions: lab.setups.map(({ name }) => name) }];
    return ask({ title: t("company.keep"), about: t("company.keep_about", { count: answers.size }), fields, confirm: t("lab.save") }, async ({ name }) => {
      await keepIn(name, answers, view);
      fill(said, t("company.kept", { name }));
    });
  }

  return view.company_wide.length > 0 && el("div", { class: "actions" },
    said,
    sources.map((setup) => button(t("company.reuse", { name: setup.name }), () => reuse(setup))),
    button(`${t("company.keep")}…`, keep, { class: "link" }),
  );
}

/** A test lab holds the answers of many makers, and one's never stand for another's. */
function isForCompany({ document: { ruleset, equipment } }, view) {
  const [theirs, ours] = [equipment?.company, view.equipment.company];
  return (!ruleset || ruleset === view.ruleset) && (!theirs || !ours || theirs === ours);
}

async function keepIn(name, answers, { ruleset, equipment: { company } }) {
  const setup = setupNamed(name);
  const document = setup?.document ?? { ruleset, equipment: company ? { company } : undefined };
  const others = (document.measurements ?? []).filter(({ quantity }) => !answers.has(quantity));
  await postSetup(name, { ...document, measurements: [...others, ...answers.values()] }, setup ? await setupFiles(setup) : []);
}
