// Files of one kind, or one table of typed readings: what was read, and the questions that are left.
import { table } from "../blocks.js";
import { button, el, staysOpen } from "../dom.js";
import { t } from "../words.js";
import { chainEditor } from "./chain-editor.js";
import { describe } from "./describe.js";
import { answer, removeEntries, takeAsTable } from "./draft.js";
import { readName } from "./names.js";
import { questionField } from "./question-field.js";
import { chosenFor, isNetwork, isOpen, questionsFor } from "./questions.js";
import { readingsTable } from "./readings.js";

/** `change` runs a change to the draft, and then draws the files again. */
export function card(group, change) {
  const [first] = group;
  const { draft } = first;
  const head = cardHead(nameOf(group), aboutOf(group), () => change(() => removeEntries(draft, group)));
  if (draft.document) return el("li", { class: "card" }, head);

  const questions = questionsFor(first);
  const shared = questions.filter(({ own }) => !own || group.length === 1);
  const folded = shared.filter(({ optional, shown, value, named }) => optional && !shown && value === undefined && named === undefined);
  const keep = (path) => (value) => Promise.all(group.map((entry) => answer(entry, path, value)));
  const fields = (list) => list.length > 0 &&
    el("div", { class: "fields" }, list.map((question) => questionField(first.id, question, keep(question.path), change)));
  return el("li", { class: "card" },
    head,
    group.filter(({ fault }) => fault).map((entry) => faultLine(entry, group.length > 1)),
    fields(shared.filter((question) => !folded.includes(question))),
    portsInOrder(group, questions, change),
    mayBeTable(group) && el("div", { class: "actions" }, button(t("file.is_table"), () => change(() => takeAsTable(first)), { class: "link" })),
    first.rows && readingsTable(first, change),
    Boolean(isNetwork(first) || chosenFor(first)?.spec.unit) && chainEditor(group, change),
    group.length > 1 && fileTable(group, change),
    folded.length > 0 && el("details", staysOpen(first, "open"), el("summary", { id: `${first.id}-more` }, t("file.more")), fields(folded)),
  );
}

export function cardHead(name, about, remove) {
  return el("div", { class: "title" }, el("div", {}, el("strong", {}, name), about && el("small", {}, about)), removeButton(name, remove));
}

function removeButton(name, remove) {
  return button(t("file.remove"), remove, { class: "link", "aria-label": t("labelled", { label: t("file.remove"), text: name }) });
}

function nameOf([first, ...others]) {
  if (first.rows) return t("typed.title");
  return others.length ? first.preset.pattern ?? readName(first).pattern.split("/").at(-1) : first.path;
}

function aboutOf(group) {
  return group[0].contents && [group.length > 1 && t("file.count", { count: group.length }), describe(group[0])].filter(Boolean).join(" · ");
}

function mayBeTable([first, ...others]) {
  const inDecibels = ({ unit, axis }) => axis === "frequency" && (unit ?? "dB") === "dB";
  return !others.length && !isNetwork(first) && !first.answers.quantity && !first.preset.quantity && Boolean(first.contents?.traces.every(inDecibels));
}

function faultLine({ fault: { line, detail }, path }, named) {
  const place = [named && path, line && t("problem.line", { line })].filter(Boolean).join(" ");
  return el("p", { class: "problem", role: "alert" }, "! ", place ? t("labelled", { label: place, text: detail }) : detail);
}

/** A row for each file, with what differs between them. It is open while one of them lacks an answer that its name does not hold. */
function fileTable(group, change) {
  const [first] = group;
  const owned = group.map((entry) => questionsFor(entry).filter(({ own }) => own));
  const rows = group.map((entry, index) =>
    el("tr", {},
      el("td", {}, entry.path),
      owned[index].map((question) => {
        const label = t("labelled", { label: entry.path, text: question.label });
        return el("td", {}, questionField(entry.id, { ...question, label }, (value) => answer(entry, question.path, value), change, { bare: true }));
      }),
      el("td", { class: "row-actions" },
        button(t("file.apart"), () => change(() => (entry.apart = true)), { class: "link" }),
        removeButton(entry.path, () => change(() => removeEntries(entry.draft, [entry]))),
      ),
    ));
  first.listOpen ||= owned.flat().some((question) => isOpen(question) && question.named === undefined);
  return el("details", { ...staysOpen(first, "listOpen"), class: "files" },
    el("summary", { id: `${first.id}-files` }, t("file.list", { count: group.length })),
    table([{ head: t("column.file") }, ...owned[0].map(({ label }) => ({ head: label })), { head: "" }], rows),
  );
}

/** The usual wiring takes one click, but is never assumed. */
function portsInOrder(group, questions, change) {
  const [{ id, draft: { plan } }] = group;
  const ports = questions.filter(({ path }) => path.startsWith("ports/"));
  if (ports.length !== plan?.ports.length || !ports.some(isOpen)) return null;
  const assign = async () => {
    await change(() => Promise.all(group.flatMap((entry) => ports.map(({ path }, index) => answer(entry, path, plan.ports[index])))));
    document.getElementById(`${id}-ports-${ports.length - 1}`)?.focus();
  };
  return el("div", { class: "actions" }, button(t("file.in_order", { ports: plan.ports.join(", ") }), assign));
}
