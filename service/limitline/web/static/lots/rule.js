// One rule of a lot: its margin over test order, its distribution and the units nearest the limit.
import { addressOf, go } from "../address.js";
import { json } from "../api.js";
import { table } from "../blocks.js";
import { el, fill } from "../dom.js";
import { AXIS, INKS, asText, canvas } from "../plots/canvas.js";
import { signed, withUnit } from "../plots/numbers.js";
import { loadInto } from "../problems.js";
import { joined, statusText, t, title } from "../words.js";

const MARKS = {
  pass: { color: INKS.traces[0], symbol: "circle" },
  fail: { color: INKS.limit, symbol: "x" },
  inconclusive: { color: "#a86400", symbol: "triangle-up-open" },
  incomplete: { color: "#33477a", symbol: "square-open" },
};

export function rulePanel(filters) {
  const [heading, below] = [el("h2"), el("div")];
  const open = ({ points: [{ customdata: id }] }) => id && go(`evaluations/${id}`);
  const plot = canvas(t("lot.plot"), { plotly_click: open });
  let chosen;

  function show(rule) {
    chosen = rule;
    loadInto(below, async () => {
      const series = await json("v1/summary/margins", { query: { ...filters, ruleset: rule.ruleset, rule: rule.rule } });
      if (rule !== chosen) return null;
      fill(heading, title(rule.title));
      await plot.draw(...figure(series, rule));
      return [el("p", { class: "muted" }, t(series.points.length < series.n ? "lot.plot_thinned" : "lot.plot_hint")), nearest(rule)];
    });
  }

  return { show, element: el("div", { class: "panel" }, heading, plot.frame, below) };
}

/** The distribution stands on its side beside the run, on the same axis of margin. */
function figure({ n, points, trend, histogram }, { unit }) {
  const about = (point) => [nameOf(point), point.tested_on, withUnit(signed(point.margin), unit)].map(asText).join("<br>");
  const byStatus = Object.entries(MARKS).map(([status, marker]) => {
    const own = points.filter((point) => point.status === status);
    return {
      type: "scatter", mode: "markers", name: t(`status.${status}`), marker: { ...marker, size: 7 },
      x: own.map(({ order }) => order), y: own.map(({ margin }) => margin),
      hoverinfo: "text", text: own.map(about), customdata: own.map(({ id }) => id),
    };
  });
  const line = (name, y, style) => ({ type: "scatter", mode: "lines", name, x: [1, n], y, line: style, hoverinfo: "skip" });
  const bars = {
    type: "bar", orientation: "h", xaxis: "x2", showlegend: false, hoverinfo: "x",
    x: histogram.map(({ units }) => units),
    y: histogram.map(({ low, high }) => (low + high) / 2),
    width: histogram.map(({ low, high }) => 0.92 * (high - low)),
    marker: { color: histogram.map(({ low }) => (low < 0 ? INKS.limit : INKS.traces[0])) },
  };
  const zero = { type: "line", xref: "paper", x0: 0, x1: 1, y0: 0, y1: 0, line: { color: INKS.limit, width: 2 }, name: t("legend.limit"), showlegend: true };
  const layout = {
    xaxis: { ...AXIS, domain: [0, 0.78], title: { text: t("lot.order") } },
    xaxis2: { ...AXIS, domain: [0.81, 1], anchor: "y", nticks: 4, tickangle: 0, title: { text: t("lot.n") } },
    yaxis: { ...AXIS, rangemode: "tozero", title: { text: unit ? t("bracketed", { text: t("column.margin"), aside: asText(unit) }) : t("column.margin") } },
    legend: { orientation: "h", x: 0, y: 1.02, yanchor: "bottom" },
    shapes: [zero],
  };
  return [[...byStatus, trend && line(t("lot.trend"), trend, { color: "#1b1f24", width: 1.5, dash: "dash" }), bars].filter(Boolean), layout];
}

const nameOf = ({ model, serial, id }) => joined([model, serial]) || id;

function nearest({ rule, unit, nearest: units }) {
  const columns = [{ head: t("column.equipment") }, { head: t("tested_on") }, { head: t("column.status") }, { head: t("column.margin"), numeric: true }];
  const rows = units.map((point) =>
    el("tr", {},
      el("td", {}, el("a", { href: addressOf(`evaluations/${point.id}`) }, nameOf(point))),
      el("td", {}, point.tested_on),
      el("td", { class: `status ${point.status}` }, statusText(point.status)),
      el("td", { class: "numeric" }, withUnit(signed(point.margin), unit)),
    ));
  return [
    table(columns, rows, t("lot.nearest")),
    el("a", { class: "button", href: addressOf("overlay", { rule, ids: units.map(({ id }) => id).join(",") }) }, t("lot.overlay")),
  ];
}
