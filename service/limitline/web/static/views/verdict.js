// A verdict, stored or not, and the way to its reports.
import { addressOf } from "../address.js";
import { json } from "../api.js";
import { judgedToday } from "../audit/today.js";
import { blocks, linkNumbers, sections } from "../blocks.js";
import { button, el } from "../dom.js";
import { clearUnit, draft } from "../judge/draft.js";
import { currentTrial, store, viewOf } from "../judge/submission.js";
import { judgeView } from "../judge/view.js";
import { explorable } from "../plots/explorer.js";
import { loadInto } from "../problems.js";
import { mayStore } from "../session.js";
import { lang, t } from "../words.js";
import { downloads } from "./downloads.js";

export async function storedView(id) {
  const view = await json(`v1/page/evaluations/${encodeURIComponent(id)}`, { query: { lang } });
  const outcome = el("div");
  return page(view, { id }, [outcome, judgedToday(id)], [
    downloads(id, outcome),
    draft.storedAs === id && el("a", { class: "button", href: addressOf("judge"), onclick: clearUnit }, t("verdict.next")),
  ]);
}

export async function trialView() {
  const trial = currentTrial();
  if (!trial) {
    history.replaceState(null, "", addressOf("judge"));
    return judgeView();
  }
  const outcome = el("div");
  const keep = () => loadInto(outcome, async () => location.replace(addressOf(`evaluations/${await store(trial)}`)));
  return page(await viewOf(trial), { body: trial.body }, outcome, [
    el("span", { class: "muted" }, t("verdict.unstored")),
    mayStore() && button(t("verdict.store"), keep, { class: "primary" }),
    el("a", { class: "button", href: addressOf("judge") }, t("verdict.back")),
  ]);
}

function page(view, source, outcome, actions) {
  const [banner] = blocks(view.banner);
  const { item, figure, where, clause } = view.highlight;
  banner.append(el("div", { class: "highlight" }, el("p", {}, item), el("b", {}, figure), [where, clause].map((line) => el("small", {}, line))));
  const content = el("div", { class: "verdict" },
    el("div", { class: "title" },
      el("div", {}, el("h1", {}, view.subject), el("p", { class: "muted" }, view.terms)),
      el("div", { class: "actions" }, actions),
    ),
    outcome,
    el("div", { class: "lead" }, banner, explorable(blocks(view.lead)[0], source, view.plotted)),
    sections(view.sections),
  );
  linkNumbers(content);
  return content;
}
