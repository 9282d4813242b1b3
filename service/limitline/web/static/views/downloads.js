// The ways to take a stored record away: its reports, its receipt and its evidence bundle.
import { queryString, request } from "../api.js";
import { button, el, save } from "../dom.js";
import { loadInto } from "../problems.js";
import { lang, t } from "../words.js";

export function reportLink(id) {
  // `opener` hands the new tab a copy of this one's key.
  return el("a", { class: "button primary", href: `report${queryString({ id, lang })}`, target: "_blank", rel: "opener" }, t("verdict.open_report"));
}

/** A failed download is explained in `outcome`. */
export function downloads(id, { has_forms }, outcome) {
  const download = (text, route, query, ending) =>
    button(text, () => loadInto(outcome, async () => {
      const reply = await request(`v1/evaluations/${encodeURIComponent(id)}/${route}`, { query });
      save(await reply.blob(), `limitline-${id}-${ending}`);
    }), { class: "link" });
  const report = (format) => download(format.toUpperCase(), "report", { format, lang }, `${lang}.${format}`);
  const forms = (format) => download(t("verdict.forms", { format: format.toUpperCase() }), "report", { format, lang, layout: "forms" }, `forms-${lang}.${format}`);
  return el("div", { class: "actions downloads" },
    el("span", { class: "muted" }, t("verdict.downloads")),
    ["pdf", "html", "csv"].map(report),
    has_forms && ["pdf", "html"].map(forms),
    download(t("verdict.receipt"), "receipt", {}, "receipt.json"),
    download(t("verdict.bundle"), "bundle", {}, "bundle.zip"),
  );
}
