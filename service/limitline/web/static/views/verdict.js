// A verdict, stored or not, and the way to its reports.
import { addressOf } from "../address.js";
import { json, queryString, request } from "../api.js";
import { blocks, linkNumbers, sections } from "../blocks.js";
import { button, el, save } from "../dom.js";
import { clearUnit, draft } from "../judge/draft.js";
import { currentTrial, store, viewOf } from "../judge/submission.js";
import { judgeView } from "../judge/view.js";
import { loadInto } from "../problems.js";
import { mayStore } from "../session.js";
import { lang, t } from "../words.js";

export async function storedView(id) {
  const view = await json(`v1/page/evaluations/${encodeURIComponent(id)}`, { query: { lang } });
  const outcome = el("div");
  const download = (text, route, query, ending) =>
    button(text, () => loadInto(outcome, async () => {
      const reply = await request(`v1/evaluations/${encodeURIComponent(id)}/${route}`, { query });
      save(await reply.blob(), `limitline-${id}-${ending}`);
    }));
  const report = (format) => download(format.toUpperCase(), "report", { format, lang }, `${lang}.${format}`);
  return page(view, outcome, [
    // `opener` hands the new tab a copy of this one's key.
    el("a", { class: "button primary", href: `report${queryString({ id, lang })}`, target: "_blank", rel: "opener" }, t("verdict.open_report")),
    ["pdf", "html", "csv"].map(report),
    download(t("verdict.receipt"), "receipt", {}, "receipt.json"),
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
  return page(await viewOf(trial), outcome, [
    el("span", { class: "muted" }, t("verdict.unstored")),
    mayStore() && button(t("verdict.store"), keep, { class: "primary" }),
    el("a", { class: "button", href: addressOf("judge") }, t("verdict.back")),
  ]);
}

function page(view, outcome, actions) {
  const [banner] = blocks(view.banner);
  const { item, figure, where, clause } = view.highlight;
  banner.append(el("div", { class: "highlight" }, el("p", {}, item), el("b", {}, figure), [where, clause].map((line) => el("small", {}, line))));
  const content = el("div", { class: "verdict" },
    el("div", { class: "title" },
      el("div", {}, el("h1", {}, view.subject), el("p", { class: "muted" }, view.terms)),
      el("div", { class: "actions" }, actions),
    ),
    outcome,
    el("div", { class: "lead" }, banner, blocks(view.lead)),
    sections(view.sections),
  );
  linkNumbers(content);
  return content;
}
