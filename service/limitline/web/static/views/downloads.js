// The ways to take a stored record away: its reports, its receipt and its evidence bundle.
import { queryString, request } from "../api.js";
import { button, el, save } from "../dom.js";
import { loadInto } from "../problems.js";
import { lang, t } from "../words.js";

/** A failed download is explained in `outcome`. */
export function downloads(id, outcome) {
  const download = (text, route, query, ending) =>
    button(text, () => loadInto(outcome, async () => {
      const reply = await request(`v1/evaluations/${encodeURIComponent(id)}/${route}`, { query });
      save(await reply.blob(), `limitline-${id}-${ending}`);
    }));
  const report = (format) => download(format.toUpperCase(), "report", { format, lang }, `${lang}.${format}`);
  return [
    // `opener` hands the new tab a copy of this one's key.
    el("a", { class: "button primary", href: `report${queryString({ id, lang })}`, target: "_blank", rel: "opener" }, t("verdict.open_report")),
    ["pdf", "html", "csv"].map(report),
    download(t("verdict.receipt"), "receipt", {}, "receipt.json"),
    download(t("verdict.bundle"), "bundle", {}, "bundle.zip"),
  ];
}
