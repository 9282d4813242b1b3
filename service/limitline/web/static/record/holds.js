// What stops a pass besides a limit, and what the lab can do about each.
import { ask } from "../dialog.js";
import { button, el, prose } from "../dom.js";
import { asNumber } from "../fields.js";
import { inFrequencyUnit } from "../judge/compose.js";
import { t } from "../words.js";
import { measurementAt } from "./amend.js";

/** With no `origin`, as for an auditor or a void record, the holds are only listed. */
export function holdsPanel(holds, origin) {
  const line = (hold) =>
    el("li", {},
      el("div", {}, hold.source && el("b", {}, hold.source.name), el("p", {}, prose(hold.detail))),
      origin && hold.source && (hold.source.step || !origin.campaign) && el("div", { class: "actions" }, cures(hold, holds, origin)),
    );
  return holds.length > 0 &&
    el("section", { class: "panel attention", id: "holds", "aria-labelledby": "holds-title" },
      el("h2", { id: "holds-title" }, t("holds.title")),
      el("ul", { class: "holds" }, holds.map(line)),
    );
}

function cures(hold, holds, origin) {
  const { code, source } = hold;
  const alike = holds.filter((other) => other.code === code && other.source?.step === source.step).map((other) => other.source);
  const others = new Set(alike.map(({ index }) => index)).size - 1;

  function cure(name, fields, apply) {
    const forAll = others > 0 && name !== "retype" ? [{ name: "all", type: "checkbox", label: t("holds.all", { count: others }) }] : [];
    const dialog = {
      title: t("labelled", { label: t(`holds.${name}`), text: source.name }),
      about: [el("p", {}, prose(hold.detail)), t(`holds.${name}_about`), origin.stored && t("holds.supersedes")],
      fields: [...fields, ...forAll],
      confirm: t(`holds.${name}`),
    };
    const act = (answers) => origin.amend(source, (document, files) => {
      const measurements = (answers.all ? alike : [source]).map((one) => measurementAt(document, files, one));
      for (const measurement of measurements) apply(measurement, answers);
    }, t("labelled", { label: t(`holds.${name}`), text: answers.reason ?? source.name }));
    return button(`${t(`holds.${name}`)}…`, () => ask(dialog, act));
  }

  const reason = { name: "reason", label: t("record.reason") };
  const ends = ["from", "to"].map((name) => ({ name, label: t(`file.band_${name}`) }));
  const retype = (measurement, { value }) => Object.assign(measurement, measurement.values ? { values: [asNumber(value)] } : { value: asNumber(value) });
  return [
    source.single && cure("retype", [{ name: "value", label: t("holds.reading") }, reason], retype),
    hold.acceptable && cure("accept", [reason], (measurement, answers) => (measurement.accept = { ...measurement.accept, [code]: answers.reason })),
    source.sweep && cure("band", ends, (measurement, { from, to }) => (measurement.band = inFrequencyUnit(measurement, [from, to].map(asNumber)))),
    cure("informative", [reason], (measurement, answers) => Object.assign(measurement, { informative: true, note: measurement.note ?? answers.reason })),
  ];
}
