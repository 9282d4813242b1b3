// The bench: the organisation's instruments and set-ups.
import { addressOf } from "../address.js";
import { everyItem } from "../api.js";
import { table } from "../blocks.js";
import { el } from "../dom.js";
import { mayStore } from "../session.js";
import { joined, t } from "../words.js";
import { instrumentForm } from "./instrument-form.js";
import { setupForm } from "./setup-form.js";
import { instrumentNamed, lab, loadLab, setupNamed } from "./store.js";
import { correctionText, isLapsed, setupLines } from "./summary.js";

export async function benchView({ name }, form) {
  await loadLab();
  if (form === "instrument") return instrumentForm(instrumentNamed(name));
  if (form === "setup") return setupForm(setupNamed(name));
  const [instruments, setups] = mayStore() ? [lab.instruments, lab.setups] : await Promise.all([everyItem("v1/instruments"), everyItem("v1/setups")]);
  return [
    el("h1", {}, t("nav.bench")),
    el("p", { class: "muted" }, t("lab.about")),
    part("instrument", instruments, ["instrument.name", "instrument.what", "chain.title", "instrument.calibrated_on", "instrument.calibration_due"], instrumentCells),
    part("setup", setups, ["setup.name", "standard", "setup.content"], setupCells),
  ];
}

function part(kind, items, heads, cellsOf) {
  const row = (item) => el("tr", {},
    el("td", {},
      mayStore() ? el("a", { href: addressOf(`bench/${kind}`, { name: item.name }) }, item.name) : t("bracketed", { text: item.name, aside: item.org }),
      el("small", {}, t("lab.revision", { revision: item.revision })),
    ),
    cellsOf(item),
  );
  const sorted = items.toSorted((a, b) => a.name.localeCompare(b.name));
  return el("section", { class: "panel", "aria-labelledby": `${kind}s` },
    el("div", { class: "title" },
      el("h2", { id: `${kind}s` }, t(`${kind}.all`)),
      mayStore() && el("a", { class: "button", href: addressOf(`bench/${kind}`) }, t(`${kind}.new`)),
    ),
    items.length ? table(heads.map((key) => ({ head: t(key) })), sorted.map(row)) : el("p", { class: "empty" }, t(`${kind}.none_yet`)),
  );
}

function instrumentCells(instrument) {
  const { maker, model, serial, correction, calibrated_on, calibration_due, warnings } = instrument;
  return [
    el("td", {}, joined([maker, model, serial]) || "–"),
    el("td", {}, correction ? correctionText(correction) : "–", warnings.map((text) => el("small", {}, `! ${text}`))),
    el("td", {}, calibrated_on),
    el("td", {}, calibration_due, isLapsed(instrument) && el("span", { class: "badge fail" }, t("instrument.lapsed"))),
  ];
}

function setupCells({ document }) {
  return [
    el("td", {}, joined([document.ruleset, document.equipment?.type]) || "–"),
    el("td", {}, el("ul", { class: "lines" }, setupLines(document))),
  ];
}
