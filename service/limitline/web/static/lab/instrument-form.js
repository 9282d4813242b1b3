// Adds an instrument, or a new calibration of one.
import { addressOf, go } from "../address.js";
import { json } from "../api.js";
import { el, fill } from "../dom.js";
import { asNumber, checkbox, input, select } from "../fields.js";
import { partFor } from "../judge/compose.js";
import { describe } from "../judge/describe.js";
import { copyOf, pickButton } from "../judge/drop.js";
import { notice } from "../judge/evidence.js";
import { cardHead } from "../judge/file-card.js";
import { questionField } from "../judge/question-field.js";
import { told } from "../judge/questions.js";
import { loadInto } from "../problems.js";
import { t } from "../words.js";
import { postInstrument } from "./store.js";
import { correctionText } from "./summary.js";

const NEEDED = ["name", "calibrated_on", "calibration_due"];
const KINDS = ["antenna_factor", "clamp_factor", "loss", "gain", "other"];

export function instrumentForm(earlier) {
  const instrument = Object.fromEntries([...NEEDED, "maker", "model", "serial", "note"].map((name) => [name, earlier?.[name] ?? undefined]));
  // A new calibration brings its own table, so only what describes the correction is taken over.
  const correction = { kind: earlier?.correction?.kind };
  const asked = {};
  const [correctionPart, outcome] = [el("div"), el("div")];
  let table = null;

  const change = (edit) => loadInto(outcome, async () => {
    await edit();
    draw();
  });
  const field = (name, more) =>
    input({ id: name, label: t(`instrument.${name}`), value: instrument[name], required: NEEDED.includes(name), onchange: (text) => (instrument[name] = text || undefined), ...more });

  async function choose([chosen]) {
    const file = await copyOf(chosen);
    // A file that leaves something open is asked about when it is saved.
    const contents = await json("v1/traces", { query: { filename: file.name }, body: file }).catch(() => null);
    table = { file, contents };
    delete correction.offset;
  }

  function draw() {
    const keep = (name) => (value) => (correction[name] = value === "" ? undefined : value);
    fill(correctionPart,
      earlier?.correction && el("p", { class: "note" }, t("instrument.earlier_correction", { text: correctionText(earlier.correction) })),
      table
        ? el("div", { class: "card" }, cardHead(table.file.name, table.contents && describe(table), () => change(() => (table = null))))
        : el("div", { class: "actions" }, pickButton(t("file.add_table"), (files) => change(() => choose(files)), { id: "pick" }, { multiple: false }), el("small", {}, t("file.table_hint"))),
      el("div", { class: "fields" },
        !table && input({ id: "offset", label: t("instrument.offset"), value: correction.offset, wide: true, onchange: (text) => keep("offset")(asNumber(text)) }),
        select({ id: "kind", label: t("instrument.kind"), value: correction.kind, blank: t("field.unstated"), wide: true, onchange: keep("kind"),
          options: KINDS.map((kind) => [kind, t(`instrument.kind_${kind}`)]) }),
        Object.entries(asked).map(([path, choices]) => questionField("correction", { path, ...told({}, path, choices), value: correction[path], wide: true }, keep(path), change)),
      ),
    );
  }

  async function save() {
    const lacking = NEEDED.find((name) => !instrument[name]);
    if (lacking) return notice("lab.need_fields", `#${lacking}`);
    const corrects = table || correction.offset !== undefined;
    if (earlier?.correction && !corrects) return notice("instrument.need_correction", "#pick");
    // A gain is given as the instrument's data sheet gives it, and is taken off the readings.
    const sign = correction.sign ?? (correction.kind === "gain" ? "subtract" : undefined);
    const files = new Map();
    const part = table ? partFor(table.file, files) : undefined;
    const content = { ...instrument, correction: corrects ? { ...correction, sign, file: part } : undefined };
    try {
      await postInstrument(content, [...files]);
    } catch (problem) {
      for (const { field: name, choices } of problem.faults ?? []) if (name && name !== "kind" && corrects) asked[name] = choices;
      draw();
      throw problem;
    }
    return go("bench");
  }

  draw();
  return [
    el("h1", {}, earlier ? earlier.name : t("instrument.new")),
    el("p", { class: "muted" }, t(earlier ? "instrument.revise_about" : "instrument.new_about")),
    labForm(outcome, save,
      el("div", { class: "fields" }, field("name", { wide: true }), field("calibrated_on", { type: "date" }), field("calibration_due", { type: "date" }),
        field("maker", { wide: true }), field("model"), field("serial")),
      earlier && el("div", { class: "actions" }, checkbox({
        label: t("instrument.replaces", { day: earlier.calibrated_on }),
        onchange: (checked) => (instrument.replaces = checked ? earlier.revision : undefined),
      })),
      el("h2", {}, t("chain.title")),
      correctionPart,
    ),
  ];
}

export function labForm(outcome, save, ...content) {
  const onsubmit = (event) => {
    event.preventDefault();
    if (!outcome.hasAttribute("aria-busy")) loadInto(outcome, save);
  };
  return el("form", { class: "panel sheet", novalidate: true, onsubmit },
    content,
    el("div", { class: "actions" }, el("button", { class: "primary large" }, t("lab.save")), el("a", { class: "button", href: addressOf("bench") }, t("dialog.cancel"))),
    outcome,
  );
}
