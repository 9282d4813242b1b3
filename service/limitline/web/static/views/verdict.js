// A verdict, stored or not: what stands beside it, and what can be done next.
import { addressOf, go } from "../address.js";
import { json } from "../api.js";
import { judgedToday } from "../audit/today.js";
import { blocks, linkNumbers, sections } from "../blocks.js";
import { ask } from "../dialog.js";
import { button, el } from "../dom.js";
import { chooseType, clearUnit, loadPlan, markStored, unitDraft } from "../judge/draft.js";
import { currentTrial, edited, store, viewOf } from "../judge/submission.js";
import { judgeView } from "../judge/view.js";
import { explorable } from "../plots/explorer.js";
import { loadInto } from "../problems.js";
import { recordOrigin, trialOrigin } from "../record/amend.js";
import { caveatsPanel } from "../record/caveats.js";
import { finalsPanel } from "../record/finals.js";
import { holdsPanel } from "../record/holds.js";
import { correct, replaceButton, standingNotices, voidButton } from "../record/standing.js";
import { mayStore } from "../session.js";
import { lang, t } from "../words.js";
import { downloads, reportLink } from "./downloads.js";

export async function storedView(id) {
  const path = `evaluations/${encodeURIComponent(id)}`;
  const [view, standing] = await Promise.all([json(`v1/page/${path}`, { query: { lang } }), json(`v1/${path}/standing`)]);
  const outcome = el("div");
  const followDraft = (successor) => unitDraft.storedAs === id && markStored(unitDraft, successor);
  const isOwn = mayStore() && standing.standing === "valid";
  // An issued campaign is amended by reopening it.
  const origin = isOwn && !view.issued ? recordOrigin(id, followDraft) : null;
  const corrections = isOwn && el("div", { class: "actions corrections" },
    origin && button(`${t("record.correct")}…`, () => loadInto(outcome, () => correct(origin, { tested_on: view.tested_on, ruleset: { id: view.ruleset, version: view.version } })), { class: "link" }),
    origin && !standing.campaign && replaceButton(id, unitDraft, () => beginReplacing(id, view), { class: "link" }),
    voidButton(id, { class: "link" }),
  );
  const actions = [
    unitDraft.storedAs === id && el("a", { class: "button", href: addressOf("judge"), onclick: () => clearUnit(unitDraft) }, t("verdict.next")),
    standing.campaign && el("a", { class: "button", href: addressOf(`campaigns/${standing.campaign}`) }, t("campaign.open_it")),
    reportLink(id),
  ];
  const page = verdictPage(view, { curves: { id }, actions, origin, links: [corrections, downloads(id, view, outcome)], notices: [outcome, standingNotices(standing), judgedToday(id)] });
  page.classList.toggle("withdrawn", standing.standing !== "valid");
  return page;
}

export async function trialView() {
  const trial = currentTrial();
  if (!trial) {
    history.replaceState(null, "", addressOf("judge"));
    return judgeView();
  }
  const view = await viewOf(trial);
  const outcome = el("div");
  const actions = [
    el("span", { class: "badge" }, t("verdict.unstored")),
    mayStore() && button(t("verdict.store"), () => loadInto(outcome, () => storeTrial(trial, view)), { class: "primary" }),
    el("a", { class: "button", href: addressOf("judge") }, t("verdict.back")),
  ];
  return verdictPage(view, { curves: { body: trial.body }, actions, origin: trialOrigin(trial), notices: outcome });
}

/** `curves` says where the plot gets its readings. With an `origin`, finals can be typed and holds answered. */
export function verdictPage(view, { curves, actions, origin, links, notices }) {
  const [banner] = blocks(view.banner);
  if (view.highlight) banner.append(highlight(view.highlight));
  const content = el("div", { class: "verdict" },
    el("div", { class: "title" }, el("h1", {}, view.subject), el("div", { class: "actions" }, actions)),
    el("div", { class: "terms" }, el("p", { class: "muted" }, view.terms), links),
    notices,
    el("div", { class: "lead" }, banner, explorable(blocks(view.lead)[0], curves, view.plotted)),
    holdsPanel(view.holds, origin),
    caveatsPanel(view.caveats),
    finalsPanel(view.finals, origin),
    sections(view.sections),
  );
  linkNumbers(content);
  return content;
}

function highlight({ item, figure, where, clause }) {
  return el("div", { class: "highlight" }, el("p", {}, item), el("b", {}, figure), [where, clause].map((line) => el("small", {}, line)));
}

async function storeTrial(trial, { equipment, needs_serial }) {
  const keep = async (submitted) => {
    const { id } = await store(submitted);
    if (trial.draft) markStored(trial.draft, id);
    location.replace(addressOf(`evaluations/${id}`));
  };
  if (!needs_serial) return keep(trial);
  const fields = [{ name: "serial", label: t("serial"), waivedBy: "none" }, { name: "none", type: "checkbox", label: t("judge.no_serial") }];
  return ask({ title: t("verdict.store"), about: t("judge.need_serial"), fields, confirm: t("verdict.do_store") }, async ({ serial }) =>
    keep(serial ? await edited(trial, (document) => (document.equipment = { type: equipment.type, ...document.equipment, serial })) : trial));
}

/** The form keeps the files of the record that it has just stored. Any other starts from the record's equipment. */
async function beginReplacing(id, { ruleset, equipment: { type, attributes, serial, model, company, lot } }) {
  if (unitDraft.storedAs !== id) {
    clearUnit(unitDraft);
    chooseType(unitDraft, ruleset, type);
    unitDraft.attributes = attributes;
    await loadPlan(unitDraft);
  }
  unitDraft.equipment = Object.fromEntries(Object.entries({ serial, model, company, lot }).filter(([, text]) => text));
  for (const entry of unitDraft.entries) entry.stored = false;
  go("judge");
}
