// A place for Plotly to draw: a frame of its own, which loads the library when it is first shown.
import { el } from "../dom.js";

export const INKS = {
  traces: ["#0b5fa5", "#b35c00", "#1b7f4b", "#7b3fa0", "#00838f", "#6d4c41", "#546e7a", "#ad1457"],
  limit: "#a51414",
  gap: "#f6d98a",
  grid: "#e3e7ec",
};

export const AXIS = { gridcolor: INKS.grid, zeroline: false, showline: true, mirror: true, linecolor: "#858d98", automargin: true };

// The default toolbar can offer to upload a chart, and users' readings must stay here.
const CONFIG = { responsive: true, displayModeBar: false, showTips: false, doubleClick: "autosize" };

/** Plotly reads a few tags in its labels. Users' text stays text. */
export const asText = (text) => String(text).replace(/[&<>]/g, (char) => ({ "&": "&amp;", "<": "&lt;", ">": "&gt;" })[char]);

/** `listeners` are by Plotly's event names, such as `plotly_hover`. */
export function canvas(title, listeners = {}) {
  const frame = el("iframe", { class: "plot", src: "plot", title });
  const loaded = new Promise((resolve) => frame.addEventListener("load", resolve, { once: true }));
  const area = () => frame.contentDocument?.getElementById("plot");
  let listening = false;

  async function draw(traces, layout) {
    await loaded;
    if (!area()) return;
    const usual = { margin: { l: 56, r: 12, t: 10, b: 44 }, font: { family: getComputedStyle(frame).fontFamily, size: 12 }, hovermode: "closest" };
    // Plotly knows plain objects by the prototypes of its own window.
    const [data, own] = frame.contentWindow.structuredClone([traces, { ...usual, ...layout }]);
    await frame.contentWindow.Plotly.react(area(), data, own, CONFIG);
    if (!listening) for (const [name, listener] of Object.entries(listeners)) area().on(name, listener);
    listening = true;
  }

  return {
    frame,
    draw,
    /** In the axis's own terms, which on a logarithmic one are logarithms. */
    xRange: () => area().layout.xaxis.range,
    relayout: (changes) => frame.contentWindow.Plotly.relayout(area(), frame.contentWindow.structuredClone(changes)),
  };
}
