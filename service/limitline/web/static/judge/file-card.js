// Files of one kind, or one table of typed readings: what was read, and the questions that are left.
import { table } from "../blocks.js";
import { button, el, staysOpen } from "../dom.js";
import { t } from "../words.js";
import { chainEditor } from "./chain-editor.js";
import { describe } from "./describe.js";
import { answer, removeEntries, takeAsTable } from "./draft.js";
import { groupsOf, sharedName } from "./groups.js";
import { questionField } from "./question-field.js";
import { chosenFor, isNetwork, isOpen, questionsFor } from "./questions.js";
import { readingsTable } from "./readings.js";

/** `change` runs a change to the draft, and then draws the files again. */
export function card(group, change) {
  const [first] = group;
  const { draft } = first;
  const head = cardHead(nameOf(group), aboutOf(group), () => change(() => removeEntries(draft, group)));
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
    portsInOrder(group, change),
    mayBeTable(group) && el("div", { class: "actions" }, button(t("file.is_table"), () => change(() => takeAsTable(first)), { class: "link" })),
    first.rows && readingsTable(first, change),
    Boolean(isNetwork(first) || chosenFor(first)?.spec.unit) && chainEditor(group, change),
    group.length > 1 && fileTable(group, change),
    folded.length > 0 && el("details", staysOpen(first, "open"), el("summary", { id: `${first.id}-more` }, t("file.more")), fields(folded)),
  );
}

/** Files that need no answers. Each of `items` is a name, and the change that removes it. */
export function listCard(heading, items, change, about) {
  const chip = ([name, remove]) =>
    el("span", { class: "chip" }, name, button("×", () => change(remove), { "aria-label": t("labelled", { label: t("file.remove"), text: name }) }));
  return items.length > 0 && el("li", { class: "card" }, el("div", { class: "chips" }, el("b", {}, heading), items.map(chip)), about && el("small", {}, about));
}

/** What would otherwise take a click on each of many cards. */
export function forAllCards(draft, change) {
  if (draft.document) return null;
  const unread = draft.entries.filter(({ file, contents, hints }) => file && !contents && !Object.keys(hints).length);
  const unwired = draft.entries.filter(couldBeInOrder);
  const actions = [
    unread.length > 1 && button(t("file.remove_unread", { count: unread.length }), () => change(() => removeEntries(draft, unread))),
    groupsOf(draft).filter(([first]) => unwired.includes(first)).length > 1 &&
      button(t("file.all_in_order", { count: unwired.length, ports: draft.plan.ports.join(", ") }), () => change(() => putInOrder(unwired))),
  ].filter(Boolean);
  return actions.length > 0 && el("div", { class: "actions" }, actions);
}

export function cardHead(name, about, remove) {
  return el("div", { class: "title" }, el("div", {}, el("strong", {}, name), about && el("small", {}, about)), removeButton(name, remove));
}

function removeButton(name, remove) {
  return button(t("file.remove"), remove, { class: "link", "aria-label": t("labelled", { label: t("file.remove"), text: name }) });
}

function nameOf([first, ...others]) {
  if (first.rows) return t("typed.title");
  return others.length ? sharedName(first).split("/").at(-1) : first.path;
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
function portsInOrder(group, change) {
  const [{ id, draft: { plan } }] = group;
  const unwired = group.filter(couldBeInOrder);
  const assign = async () => {
    await change(() => putInOrder(unwired));
    document.getElementById(`${id}-ports-${plan.ports.length - 1}`)?.focus();
  };
  return unwired.length > 0 && el("div", { class: "actions" }, button(t("file.in_order", { ports: plan.ports.join(", ") }), assign));
}

function couldBeInOrder(entry) {
  const ports = questionsFor(entry).filter(({ path }) => path.startsWith("ports/"));
  return ports.length === entry.draft.plan?.ports.length && ports.some((port) => isOpen(port) && (port.named === undefined || entry.byName === false));
}

function putInOrder(entries) {
  return Promise.all(entries.flatMap((entry) => entry.draft.plan.ports.map((port, index) => answer(entry, `ports/${index}`, port))));
}
