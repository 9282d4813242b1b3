// Opens a campaign for one piece of equipment.
import { addressOf } from "../address.js";
import { json, jsonBody } from "../api.js";
import { el, fill, staysOpen } from "../dom.js";
import { checkbox } from "../fields.js";
import { termsOf } from "../judge/compose.js";
import { loadPlan, newDraft } from "../judge/draft.js";
import { notice } from "../judge/evidence.js";
import { setupPanel } from "../judge/setup-panel.js";
import { dayField, decisionField, equipmentFields, noSerialBox, scopeField, serialObstacle, subjectFields, subjectObstacle } from "../judge/terms.js";
import { loadLab } from "../lab/store.js";
import { loadInto } from "../problems.js";
import { today } from "../session.js";
import { t } from "../words.js";

export async function openingView() {
  await loadLab();
  const draft = newDraft({ scope: "full" });
  const [subject, terms, setup, outcome] = [el("div"), el("div", { class: "contents" }), el("div"), el("div")];
  let changing;
  const change = (edit) => (changing = loadInto(outcome, async () => {
    await edit();
    draw();
  }));

  function draw() {
    const sample = (checked) => (draft.statistics = checked ? "80/80" : null);
    if (!draft.rules?.statistics) sample(false);
    fill(subject, subjectFields(draft, change),
      el("div", { class: "fields" }, equipmentFields(draft, ["serial", "model"]), equipmentFields(draft, ["company"], { wide: true }), scopeField(draft)),
      noSerialBox(draft),
    );
    fill(terms, decisionField(draft, change),
      draft.rules?.statistics && checkbox({ label: t("campaign.statistics"), checked: Boolean(draft.statistics), onchange: sample }));
    fill(setup, setupPanel(draft, change));
  }

  async function onsubmit(event) {
    event.preventDefault();
    await changing;
    if (outcome.hasAttribute("aria-busy")) return;
    await loadInto(outcome, async () => {
      const obstacle = subjectObstacle(draft) ?? (draft.statistics ? null : serialObstacle(draft, draw));
      if (obstacle) return notice(...obstacle);
      const document = { ...termsOf(draft), setup: draft.setup || undefined, tested_on: draft.tested_on || today() };
      return location.replace(addressOf(`campaigns/${(await json("v1/campaigns", { body: jsonBody(document) })).id}`));
    });
  }

  draw();
  const form = el("form", { class: "panel", novalidate: true, onsubmit },
    subject,
    el("details", staysOpen(draft, "recordOpen"),
      el("summary", {}, t("campaign.more_terms")),
      el("div", { class: "fields" }, dayField(draft, () => change(() => loadPlan(draft))), terms),
    ),
    el("div", { class: "actions" }, el("button", { class: "primary large" }, t("campaign.do_open"))),
    outcome,
  );
  return [el("h1", {}, t("campaign.new")), el("p", { class: "muted" }, t("campaign.new_about")), el("div", { class: "columns" }, form, setup)];
}
