// One dropped file: what was read from it, and the questions that it leaves open.
import { button, el, staysOpen } from "../dom.js";
import { asNumber, input, select } from "../fields.js";
import { t } from "../words.js";
import { describe } from "./describe.js";
import { answer, draft } from "./draft.js";
import { isNetwork, isOpen, questionsFor } from "./questions.js";

/** `change` runs a change to the draft, and then draws the files again. */
export function fileCard(entry, change) {
  const remove = () => change(() => (draft.entries = draft.entries.filter((other) => other !== entry)));
  const head = cardHead(entry.file.name, entry.contents && describe(entry.contents), remove);
  if (draft.document) return el("li", { class: "card" }, head);
  const questions = questionsFor(entry);
  const fields = (list) => list.length > 0 && el("div", { class: "fields" }, list.map((question) => field(entry, question, change)));
  const optional = questions.filter((question) => question.optional);
  const ports = questions.filter(({ path }) => path.startsWith("ports/"));
  return el("li", { class: "card" },
    head,
    entry.fault && el("p", { class: "problem", role: "alert", lang: "en" }, "! ", entry.fault.line && `line ${entry.fault.line}: `, entry.fault.detail),
    fields(ports),
    portsInOrder(entry, ports, change),
    fields(questions.filter((question) => !question.optional && !ports.includes(question))),
    optional.length > 0 &&
      el("details", staysOpen(entry, "open"),
        el("summary", { id: `${entry.id}-more` }, t(isNetwork(entry) ? "column.conditions" : "file.more")),
        fields(optional),
        !isNetwork(entry) && tables(entry, change),
      ),
  );
}

export function cardHead(name, about, remove) {
  return el("div", { class: "title" },
    el("div", {}, el("strong", {}, name), about && el("small", {}, about)),
    button(t("file.remove"), remove, { class: "link", "aria-label": t("labelled", { label: t("file.remove"), text: name }) }),
  );
}

/** Opens the browser's file picker. */
export function pickButton(text, onfiles, attributes) {
  const picker = el("input", { type: "file", multiple: true, hidden: true });
  picker.addEventListener("change", () => {
    onfiles([...picker.files]);
    picker.value = "";
  });
  return [button(text, () => picker.click(), attributes), picker];
}

function field(entry, question, change) {
  const { path, label, value, options, optional, number, hint, wide } = question;
  const common = { id: `${entry.id}-${path.replaceAll("/", "-")}`, label, value, hint, wide, open: isOpen(question) };
  // No question follows from typed text, so the card is not drawn again under the cursor.
  if (!options) return input({ ...common, onchange: (text) => answer(entry, path, number ? asNumber(text) : text) });
  const blank = question.blank ?? t(optional ? "field.unstated" : "field.choose");
  return select({ ...common, options, blank, onchange: (chosen) => change(() => answer(entry, path, chosen)) });
}

/** The usual wiring takes one click, but is never assumed. */
function portsInOrder(entry, ports, change) {
  if (ports.length !== draft.plan?.ports.length || !ports.some(isOpen)) return null;
  const assign = async () => {
    await change(() => Promise.all(ports.map(({ path }, index) => answer(entry, path, draft.plan.ports[index]))));
    document.getElementById(`${entry.id}-ports-${ports.length - 1}`).focus();
  };
  return el("div", { class: "actions" }, button(t("file.in_order", { ports: draft.plan.ports.join(", ") }), assign));
}

function tables(entry, change) {
  const replace = (files) => change(() => {
    // What was said of a table is tied to its place in the list.
    for (const said of [entry.answers, entry.asked]) {
      for (const path of Object.keys(said)) if (path.startsWith("corrections/")) delete said[path];
    }
    Object.assign(entry, { tables: files, fault: null });
  });
  return [
    el("ol", { class: "tables" }, entry.tables.map((table) =>
      el("li", {}, cardHead(table.name, null, () => replace(entry.tables.filter((other) => other !== table)))))),
    el("div", { class: "actions" },
      pickButton(t("file.add_table"), (files) => replace([...entry.tables, ...files]), { id: `${entry.id}-add-table` }),
      el("small", {}, t("file.table_hint")),
    ),
  ];
}
