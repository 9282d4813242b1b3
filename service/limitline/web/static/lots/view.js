// A lot: its yield, each rule's margins, and a warning where one drifts towards zero.
import { remember } from "../address.js";
import { json, request } from "../api.js";
import { table } from "../blocks.js";
import { button, el, save } from "../dom.js";
import { input, select } from "../fields.js";
import { short, signed, withUnit } from "../plots/numbers.js";
import { loadInto } from "../problems.js";
import { session } from "../session.js";
import { joined, lang, statusText, t, title } from "../words.js";
import { rulePanel } from "./rule.js";

const FILTERS = ["lot", "model", "type", "ruleset", "from", "to", "org"];
const FIGURES = ["lot.n", "lot.failed", "lot.least", "lot.mean", "lot.sd", "lot.drift"];

export function lotsView(asked) {
  const filters = Object.fromEntries(FILTERS.map((name) => [name, asked[name]]));
  const result = el("div");
  const filter = (name, label) => ({ id: name, label: t(label), value: filters[name], blank: t("field.all"), onchange: (value) => (filters[name] = value) });

  function summarise(event) {
    event?.preventDefault();
    remember("lots", filters);
    loadInto(result, () => summary({ ...filters }));
  }

  summarise();
  return [
    el("h1", {}, t("nav.lots")),
    el("form", { class: "panel fields", role: "search", onsubmit: summarise },
      input(filter("lot", "lot.lot")),
      ["model", "type"].map((name) => input(filter(name, name))),
      select({ ...filter("ruleset", "standard"), options: session.rulesets.map(({ id }) => [id, id]) }),
      ["from", "to"].map((name) => input({ ...filter(name, `search.${name}`), type: "date" })),
      session.identity.role === "auditor" && input(filter("org", "receipt.org")),
      el("div", { class: "field end" }, el("button", { class: "primary" }, t("lot.go"))),
    ),
    result,
  ];
}

async function summary(query) {
  const lot = await json("v1/summary", { query });
  if (!lot.units) return el("p", { class: "remark", role: "status" }, t("lot.none"));
  const rules = [...lot.rules].sort((a, b) => b.drifting - a.drifting || b.failed - a.failed || room(a) - room(b));
  const [panel, outcome] = [rulePanel(query), el("div")];
  const choose = (rule) => {
    panel.show(rule);
    panel.element.scrollIntoView({ block: "nearest" });
  };
  const exported = (format) =>
    button(t(`lot.export_${format}`), () => loadInto(outcome, async () =>
      save(await (await request("v1/results", { query: { ...query, format, lang } })).blob(), `limitline-results.${format}`)));
  const first = rules.find((rule) => rule.n > 0);
  if (first) panel.show(first);
  const columns = [{ head: t("column.item") }, ...FIGURES.map((key) => ({ head: t(key), numeric: true }))];
  return [
    el("div", { class: "panel" },
      el("div", { class: "title" }, tiles(lot), el("div", { class: "actions" }, ["csv", "xlsx"].map(exported))),
      el("p", { class: "muted" }, t("lot.counted", { records: lot.records })),
      outcome,
    ),
    rules.filter((rule) => rule.drifting).map(driftWarning),
    first && panel.element,
    rules.length > 0 && el("div", { class: "panel" }, el("h2", {}, t("lot.rules")), table(columns, rules.map((rule) => ruleRow(rule, choose)))),
  ];
}

/** In standard deviations, as margins in different units cannot be compared. */
const room = ({ mean_margin, sd_margin }) => (sd_margin ? mean_margin / sd_margin : Number.MAX_VALUE);

function tiles(lot) {
  // Rounded down, so that a lot with a failure never reads 100 %.
  const percent = (share) => `${(Math.floor(share * 1000 + 1e-9) / 10).toFixed(1)} %`;
  const tile = (label, figure, aside) => el("div", {}, el("dt", {}, label), el("dd", {}, figure, aside && el("small", {}, aside)));
  const others = { fail: lot.failed, inconclusive: lot.inconclusive, incomplete: lot.incomplete };
  return el("dl", { class: "tiles" },
    tile(t("lot.yield"), percent(lot.yield), t("lot.passed_of", lot)),
    tile(t("lot.first_pass_yield"), percent(lot.first_pass_yield)),
    lot.provisional > 0 && tile(t("lot.provisional"), String(lot.provisional)),
    Object.entries(others).map(([status, count]) => tile(statusText(status), String(count))),
  );
}

function driftWarning(rule) {
  const values = { item: title(rule.title), drift: withUnit(short(-rule.drift, 3), rule.unit), count: rule.units_to_zero };
  return el("div", { class: "caution", role: "alert" },
    el("strong", {}, `△ ${t("lot.drifting", values)}`),
    el("p", {}, t(rule.units_to_zero ? "lot.zero_ahead" : "lot.zero_reached", values)),
  );
}

function ruleRow(rule, choose) {
  const figure = (text) => el("td", { class: "numeric" }, withUnit(text, rule.unit));
  const name = rule.n ? button(title(rule.title), () => choose(rule), { class: "link" }) : title(rule.title);
  return el("tr", {},
    el("td", {}, name, el("small", {}, joined([rule.ruleset, rule.rule]))),
    el("td", { class: "numeric" }, String(rule.n)),
    el("td", { class: rule.failed ? "numeric fail" : "numeric" }, String(rule.failed)),
    [signed(rule.min_margin), signed(rule.mean_margin), short(rule.sd_margin, 3)].map(figure),
    el("td", { class: rule.drifting ? "numeric inconclusive" : "numeric" }, rule.drifting && "△ ", withUnit(signed(rule.drift, 2), rule.unit)),
  );
}
