// A plot to zoom and read off, with other units laid over it.
import { Problem, json } from "../api.js";
import { button, el, fill } from "../dom.js";
import { input, select } from "../fields.js";
import { loadInto } from "../problems.js";
import { lang, statusText, t } from "../words.js";
import { INKS, canvas } from "./canvas.js";
import { scaleOf, sweepFigure } from "./sweeps.js";

const ZOOM_STEP = 2;

/** A source is `{ id }` for a stored record, `{ body }` for a trial, or a `{ path }` of its own. */
function curves({ id, body, path }, query) {
  const route = path ?? (id ? `v1/page/evaluations/${encodeURIComponent(id)}/curves` : "v1/page/trial/curves");
  return json(route, { body, query: { ...query, lang } });
}

/** The drawn `figure` gives way to the explorer when the pointer comes to it, or on request. */
export function explorable(figure, source, result) {
  if (result == null) return figure;
  const holder = el("div");
  const open = async () => {
    if (holder.hasChildNodes()) return;
    figure.append(fill(holder, explorer([source], { result, onshown: () => figure.classList.add("explored") })));
  };
  figure.classList.add("explorable");
  figure.append(button(t("plot.explore"), open, { class: "link explore" }));
  figure.querySelector("img").addEventListener("pointermove", ({ pointerType }) => pointerType === "mouse" && open());
  return figure;
}

/** The first of `sources` leads: its results are those to choose from. */
export function explorer(sources, { rule, result, onshown = () => {} } = {}) {
  const [choice, others, trouble] = [el("div", { class: "contents" }), el("div", { class: "actions" }), el("div")];
  const readout = el("output", { class: "muted" }, t("plot.hint"));
  const plot = canvas(t("plot.explore"), { plotly_hover: ({ points }) => fill(readout, points[0].customdata), plotly_relayout: zoomed });
  const shown = { sources: [...sources], chosen: { rule, result }, units: [], thinned: false, turn: 0 };
  let [serial, timer] = ["", null];

  /** Without a `window`, all of the sweep. */
  async function load(window = {}) {
    const turn = ++shown.turn;
    const [first, ...rest] = shown.sources;
    const units = [await curves(first, { ...shown.chosen, ...window })];
    const leading = units[0].plot;
    if (!leading) return el("p", { class: "remark" }, t("plot.none", { unit: units[0].unit }));
    // One at a time, as each is judged again to be drawn.
    for (const source of rest) if (turn === shown.turn) units.push(await curves(source, { rule: leading.rule, ...window }));
    if (turn !== shown.turn) return null;
    const drawn = units.filter((unit) => unit.plot);
    Object.assign(shown, { units, thinned: "low" in window || drawn.some((unit) => !unit.plot.whole) });
    showControls();
    await plot.draw(...sweepFigure(drawn));
    onshown();
    return units.filter((unit) => !unit.plot).map(({ unit }) => el("p", { class: "remark" }, t("plot.none", { unit })));
  }

  function zoomed(changes) {
    if (!shown.thinned || !Object.keys(changes).some((key) => key.startsWith("xaxis."))) return;
    const leading = shown.units[0].plot;
    const [low, high] = plot.xRange().map((x) => (leading.log_x ? 10 ** x : x) * scaleOf(leading));
    clearTimeout(timer);
    timer = setTimeout(() => loadInto(trouble, () => load(changes["xaxis.autorange"] ? {} : { low, high })), 150);
  }

  function zoomToWorst() {
    const leading = shown.units[0].plot;
    const [low, high] = plot.xRange();
    const worst = leading.worst.x == null ? null : leading.worst.x / scaleOf(leading);
    const centre = worst === null ? (low + high) / 2 : leading.log_x ? Math.log10(worst) : worst;
    const reach = (high - low) / ZOOM_STEP / 2;
    plot.relayout({ "xaxis.range": [centre - reach, centre + reach] });
  }

  function reload() {
    if (shown.units.length) plot.relayout({ "xaxis.autorange": true, "yaxis.autorange": true });
    clearTimeout(timer);
    loadInto(trouble, load);
  }

  function showControls() {
    const [{ choices, plot: leading }] = shown.units;
    const options = choices.map(({ result, title, status }) => [result, `${title}: ${statusText(status)}`]);
    const choose = (result) => {
      shown.chosen = { result };
      reload();
    };
    fill(choice, select({ id: "plotted", label: t("column.item"), options, value: leading.result, onchange: choose, wide: true }));
    const remove = (index) => {
      shown.sources.splice(index, 1);
      reload();
    };
    fill(others,
      button(t("plot.zoom_in"), zoomToWorst),
      button(t("plot.reset"), () => plot.relayout({ "xaxis.autorange": true, "yaxis.autorange": true })),
      shown.units.map(({ unit }, index) => index > 0 && button(`× ${unit}`, () => remove(index), { "aria-label": t("plot.remove", { unit }) })),
    );
  }

  async function overlay() {
    if (shown.sources.length >= INKS.traces.length) throw new Problem(422, { detail: t("plot.too_many", { count: INKS.traces.length }) });
    const [{ type, model }] = shown.units;
    const { items } = await json("v1/evaluations", { query: { serial, type, model } });
    const latest = items.find(({ standing }) => (standing ?? "valid") === "valid");
    if (!latest) throw new Problem(404, { detail: t("plot.no_such_unit", { serial }) });
    if (!shown.sources.some(({ id }) => id === latest.id)) shown.sources.push({ id: latest.id });
    reload();
  }

  const onsubmit = (event) => {
    event.preventDefault();
    if (serial && shown.units.length) loadInto(trouble, overlay);
  };
  reload();
  return el("div", { class: "explorer" },
    el("form", { class: "fields", onsubmit },
      choice,
      input({ id: "overlaid", label: t("plot.other_serial"), onchange: (text) => (serial = text) }),
      el("div", { class: "field end" }, el("button", {}, t("plot.overlay"))),
    ),
    trouble, plot.frame, readout, others,
  );
}

/** `#/overlay?rule=…&ids=A,B`: several stored units on one plot. */
export function overlayView({ rule, ids = "" }) {
  const sources = ids.split(",").filter(Boolean).slice(0, INKS.traces.length).map((id) => ({ id }));
  return [el("h1", {}, t("plot.overlay_title")), sources.length > 0 && el("div", { class: "panel" }, explorer(sources, { rule }))];
}
