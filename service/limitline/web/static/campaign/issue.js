// Issuing a campaign as one signed record, and reopening it for an amendment.
import { addressOf, go, refresh } from "../address.js";
import { json, jsonBody } from "../api.js";
import { ask } from "../dialog.js";
import { button, el, prose } from "../dom.js";
import { hasContent } from "../judge/draft.js";
import { mayStore } from "../session.js";
import { t } from "../words.js";

const PARTICULARS = ["number", "laboratory", "customer", "operator"];

export function stateBadge({ state, issued }) {
  const shown = state === "open" && issued?.length ? "amending" : state;
  return el("span", { class: `badge ${shown}` }, t(`campaign.state_${shown}`));
}

export function issueActions(view, draft) {
  const { state, issued, evaluations } = view.campaign;
  if (state === "issued") {
    return [
      mayStore() && button(`${t("campaign.reopen")}…`, () => reopen(view.campaign)),
      el("a", { class: "button primary", href: addressOf(`evaluations/${issued.at(-1)}`) }, t("campaign.issued_record")),
    ];
  }
  return mayStore() && evaluations.length > 0 && button(`${t("campaign.issue")}…`, () => issue(view, draft), { class: view.status === "pass" && "primary" });
}

export function issueNotices({ campaign: { needs_amendment, amendment_reason, state }, problem }) {
  return [
    problem && el("p", { class: "question", role: "status" }, prose(problem)),
    needs_amendment && state === "issued" && el("p", { class: "problem", role: "alert" }, `! ${t("campaign.needs_amendment")}`),
    amendment_reason && state === "open" && el("p", { class: "note" }, t("campaign.amending", { reason: amendment_reason })),
  ];
}

function issue({ campaign: { id, revision, document }, status, headline, statistics }, draft) {
  const warning = (text) => el("p", { class: "question" }, text);
  const dialog = {
    title: t("campaign.issue_title", { verdict: headline }),
    about: [
      t("campaign.issue_about"),
      status !== "pass" && warning(t("campaign.issue_no_pass")),
      hasContent(draft) && warning(t("campaign.issue_waiting")),
    ],
    fields: [
      { name: "approved_by", label: t("campaign.approved_by") },
      ...PARTICULARS.map((name) => ({ name, label: t(`campaign.report_${name}`), value: document.report?.[name], optional: true })),
      ...(statistics ? [{ name: "small_sample_reason", label: t("small_sample_reason"), optional: true }] : []),
    ],
    confirm: t("campaign.do_issue"),
  };
  ask(dialog, async ({ approved_by, small_sample_reason, ...particulars }) => {
    const given = Object.entries(particulars).filter(([, text]) => text);
    const report = given.length ? { ...document.report, ...Object.fromEntries(given) } : undefined;
    // With `revision`, a step that a colleague has added meanwhile is not signed unseen.
    const body = jsonBody({ approved_by, revision, report, small_sample_reason: small_sample_reason || undefined });
    go(`evaluations/${(await json(`v1/campaigns/${id}/issue`, { body })).id}`);
  });
}

function reopen({ id }) {
  const dialog = { title: t("campaign.reopen"), about: t("campaign.reopen_about"), fields: [{ name: "reason", label: t("record.reason") }], confirm: t("campaign.reopen") };
  ask(dialog, (answers) => json(`v1/campaigns/${id}/reopen`, { body: jsonBody(answers) }).then(refresh));
}
