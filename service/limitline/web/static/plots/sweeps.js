// The units' readings against their limit, as Plotly's traces and layout.
import { hertz, t } from "../words.js";
import { AXIS, INKS, asText } from "./canvas.js";
import { short, signed, withUnit } from "./numbers.js";

const MOST_IN_THE_LEGEND = 12;

/** Frequencies are drawn in megahertz. */
export const scaleOf = (plot) => (plot.axis === "frequency" ? 1e6 : 1);

/** `units` are replies of the curves route, each with a plot of the same rule. */
export function sweepFigure(units) {
  const [{ plot }] = units;
  const readings = units.flatMap((unit, index) => readingTraces(unit, units.length > 1 ? index : null));
  const traces = [...readings, ...limitTraces(units.map((unit) => unit.plot)), ...units.map(worstMark)];
  const gaps = plot.gaps.slice(0, 200).map(([low, high]) => (
    { type: "rect", x0: low / scaleOf(plot), x1: high / scaleOf(plot), yref: "paper", y0: 0, y1: 1, fillcolor: INKS.gap, opacity: 0.5, line: { width: 0 }, layer: "below" }));
  const xTitle = plot.axis === "angle" ? t("axis.angle") : t("axis.frequency", { unit: "MHz" });
  const layout = {
    xaxis: { ...AXIS, type: plot.log_x ? "log" : "linear", exponentformat: "none", minorloglabels: "complete", title: { text: xTitle } },
    yaxis: { ...AXIS, title: { text: asText(plot.unit) } },
    legend: { orientation: "h", x: 0, y: 1.02, yanchor: "bottom" },
    hoverdistance: -1,
    shapes: gaps,
    // The zoom stays while finer readings or further units arrive.
    uirevision: plot.rule,
  };
  return [traces, layout];
}

/** With an `index`, all of a unit's traces share one colour and one entry in the legend. */
function readingTraces({ unit, plot }, index) {
  return alike(plot.traces).map((trace, number) => {
    const color = INKS.traces[(index ?? number) % INKS.traces.length];
    const name = [unit, trace.name].filter(Boolean).join(", ");
    const lines = trace.x.map((x, at) => readout(plot, name, { x, measured: trace.values[at], limit: trace.limits[at], isMaximum: trace.is_maximum[at], margin: trace.margins[at] }));
    const few = trace.x.length < 80;
    return {
      type: "scatter",
      mode: trace.listed ? "markers" : few ? "lines+markers" : "lines",
      x: trace.x.map((x) => x && x / scaleOf(plot)),
      y: trace.values,
      name: asText(index === null ? trace.name || t("legend.measured") : unit),
      legendgroup: index === null ? `trace ${number}` : `unit ${index}`,
      showlegend: index === null ? number < MOST_IN_THE_LEGEND : number === 0,
      line: { color, width: 1.3, simplify: false },
      marker: { color, size: trace.listed ? 8 : 4 },
      ...hover(lines),
    };
  });
}

/** Traces of one name become one, with a break between them. */
function alike(traces) {
  const joined = new Map();
  for (const trace of traces) {
    const key = `${trace.listed} ${trace.name}`;
    const first = joined.get(key);
    if (!first) joined.set(key, { ...trace });
    else for (const list of ["x", "values", "margins", "limits", "is_maximum"]) first[list] = [...first[list], null, ...trace[list]];
  }
  return [...joined.values()];
}

function limitTraces(plots) {
  const segments = [...new Map(plots.flatMap((plot) => plot.limits).map((segment) => [JSON.stringify(segment), segment])).values()];
  return [false, true].map((inferred) => {
    const own = segments.filter((segment) => segment.inferred === inferred);
    // A limit at one frequency has no length to draw.
    const isPoint = (segment) => segment.x[0] === segment.x.at(-1);
    return {
      type: "scatter",
      mode: own.some(isPoint) ? "lines+markers" : "lines",
      x: own.flatMap((segment) => [...segment.x.map((x) => x / scaleOf(plots[0])), null]),
      y: own.flatMap((segment) => [...segment.values, null]),
      name: t(inferred ? "legend.inferred" : "legend.limit"),
      line: { color: INKS.limit, width: 2, dash: inferred ? "dash" : "solid" },
      marker: { symbol: "line-ew-open", size: 12 },
      hoverinfo: "skip",
    };
  });
}

function worstMark({ unit, plot }, index) {
  const { x, measured, bound } = plot.worst;
  const shown = x != null && measured != null;
  return {
    type: "scatter",
    mode: "markers",
    x: shown ? [x / scaleOf(plot)] : [],
    y: shown ? [measured] : [],
    name: t("plot.worst"),
    legendgroup: "worst",
    showlegend: index === 0,
    marker: { symbol: "circle-open", size: 13, color: "#1b1f24", line: { width: 2 } },
    ...hover(shown ? [readout(plot, `${unit}, ${t("plot.worst")}`, { ...plot.worst, isMaximum: bound === "max" })] : []),
  };
}

function hover(readouts) {
  return { hoverinfo: "text", text: readouts.map((lines) => lines.map(asText).join("<br>")), customdata: readouts.map((lines) => lines.join(" · ")) };
}

function readout(plot, name, { x, measured, limit, isMaximum, margin }) {
  if (x == null) return [];
  const line = (label, text) => t("labelled", { label: t(label), text });
  return [
    name,
    plot.axis === "angle" ? `${short(x)}°` : hertz(x),
    line("column.measured", withUnit(short(measured), plot.unit)),
    line("column.limit", limit == null ? t("no_limit") : `${isMaximum ? "≦" : "≧"} ${withUnit(short(limit), plot.unit)}`),
    margin != null && line("column.margin", withUnit(signed(margin), plot.margin_unit)),
  ].filter(Boolean);
}
