// Campaigns: the list, the form that opens one, and one campaign with its checklist.
import { addressOf, refresh } from "../address.js";
import { json } from "../api.js";
import { el, fill } from "../dom.js";
import { enterGoesDown } from "../fields.js";
import { compose } from "../judge/compose.js";
import { clearUnit, hasContent, loadPlan, newDraft } from "../judge/draft.js";
import { takeDrops } from "../judge/drop.js";
import { evidenceForm } from "../judge/evidence.js";
import { setupPanel } from "../judge/setup-panel.js";
import { edited, store } from "../judge/submission.js";
import { dayField } from "../judge/terms.js";
import { loadLab } from "../lab/store.js";
import { campaignOrigin } from "../record/amend.js";
import { caveatsPanel } from "../record/caveats.js";
import { finalsPanel } from "../record/finals.js";
import { holdsPanel } from "../record/holds.js";
import { mayStore, today } from "../session.js";
import { verdictPage } from "../views/verdict.js";
import { joined, lang, t } from "../words.js";
import { checklist } from "./checklist.js";
import { issueActions, issueNotices, stateBadge } from "./issue.js";
import { campaignList } from "./list.js";
import { openingView } from "./opening.js";
import { progress } from "./progress.js";
import { stepsPanel } from "./steps.js";

/** The next step of each campaign, by its id. */
const drafts = new Map();

export function campaignsView({ show }, id) {
  if (!id) return campaignList();
  if (id === "new") return openingView();
  return show === "results" ? resultsView(id) : campaignView(id);
}

async function resultsView(id) {
  const base = `v1/page/campaigns/${encodeURIComponent(id)}`;
  const back = el("a", { class: "button", href: addressOf(`campaigns/${id}`) }, t("campaign.back"));
  const actions = [el("span", { class: "badge" }, t("campaign.so_far")), back];
  return verdictPage(await json(`${base}/verdict`, { query: { lang } }), { curves: { path: `${base}/curves` }, actions });
}

async function campaignView(id) {
  const [view] = await Promise.all([json(`v1/page/campaigns/${encodeURIComponent(id)}`, { query: { lang } }), loadLab()]);
  const { campaign } = view;
  const draft = await draftFor(view);
  const isOpen = campaign.state === "open" && mayStore();
  const origin = isOpen ? campaignOrigin(campaign) : null;
  const [setup, waiting, outcome] = [el("div"), el("span", { role: "status" }), el("div", { class: "outcome" })];
  const bar = el("div", { class: "pending" }, outcome,
    el("div", { class: "actions" }, waiting, dayField(draft), el("button", { class: "primary" }, t("campaign.add"))));
  const evidence = evidenceForm(draft, outcome, () => {
    fill(setup, isOpen && setupPanel(draft, evidence.change));
    showWaiting();
  });

  function showWaiting() {
    const files = draft.entries.filter(({ file }) => file).length;
    const counts = { files: files + Boolean(draft.document), tables: draft.entries.length - files, values: draft.values.size };
    const parts = Object.entries(counts).filter(([, count]) => count).map(([kind, count]) => t(`campaign.waiting_${kind}`, { count }));
    fill(waiting, el("b", {}, t("campaign.waiting")), el("small", {}, joined(parts)));
    bar.classList.toggle("idle", parts.length === 0);
  }

  function onsubmit(event) {
    event.preventDefault();
    evidence.post(async () => {
      await store(await stepOf(draft));
      clearUnit(draft);
      refresh();
      scrollTo(0, 0);
    });
  }

  const form = el("form", { novalidate: true, onsubmit, onkeydown: enterGoesDown },
    isOpen && el("section", { class: "panel", "aria-labelledby": "evidence-title" }, el("h2", { id: "evidence-title" }, t("campaign.evidence")), evidence.element),
    checklist(view, draft, isOpen && { typeReadings: evidence.typeReadings, onchange: showWaiting }),
    isOpen && bar,
  );
  evidence.draw();
  const page = el("div", { class: "campaign" },
    el("div", { class: "title" },
      el("div", {}, el("h1", {}, view.subject), el("p", { class: "muted" }, stateBadge(campaign), joined([`${view.ruleset} ${view.version}`, view.scope]))),
      el("div", { class: "actions" },
        campaign.evaluations.length > 0 && el("a", { class: "button", href: addressOf(`campaigns/${id}`, { show: "results" }) }, t("campaign.results")),
        issueActions(view, draft),
      ),
    ),
    issueNotices(view),
    progress(view),
    el("div", { class: "columns" },
      el("div", {}, holdsPanel(view.holds, origin), finalsPanel(view.finals, origin), form, stepsPanel(campaign, draft, origin)),
      el("div", { class: "side" }, setup, caveatsPanel(view.caveats)),
    ),
  );
  return isOpen ? takeDrops(page, evidence.add) : page;
}

async function stepOf(draft) {
  const step = compose(draft);
  if (!draft.document) return step;
  return edited(step, (document) => {
    const measurements = [document.measurements ?? [], [...draft.values.values()]].flat();
    Object.assign(document, { campaign: draft.campaign.id, tested_on: document.tested_on ?? (draft.tested_on || today()), measurements }, draft.replacing);
  });
}

async function draftFor({ campaign, ruleset, version, decision_rule, statistics, is_partial, corrected, answered }) {
  const { id, equipment: { type, attributes, serial } } = campaign;
  if (!drafts.has(id)) {
    const scope = is_partial ? "submitted" : "full";
    const draft = newDraft({ ruleset, version, type, attributes, equipment: { serial }, scope, decision_rule, statistics });
    await loadPlan(draft);
    drafts.set(id, draft);
  }
  return Object.assign(drafts.get(id), { campaign, correctedInSteps: corrected, answeredInSteps: answered });
}

// What has been ticked or dropped is only in this tab until it is added.
addEventListener("beforeunload", (event) => {
  if ([...drafts.values()].some(hasContent)) event.preventDefault();
});
