// Asks for a few words, such as a reason, before something is done that cannot be undone.
import { button, el } from "./dom.js";
import { checkbox, input } from "./fields.js";
import { loadInto } from "./problems.js";
import { t } from "./words.js";

/**
 * Each of `fields` has a `name` and a `label`, and must be filled in unless it is `optional` or the box
 * that it is `waivedBy` is ticked. `act` is given the answers. The dialog stays, with the problem, if it fails.
 */
export function ask({ title, about, fields, confirm, danger }, act) {
  const answers = Object.fromEntries(fields.map(({ name, type, value }) => [name, type === "checklist" ? [] : value ?? ""]));
  const outcome = el("div");
  const control = ({ name, label, type, value, optional, options, ...rest }) => {
    if (type === "checklist") return checklist(label, options, answers[name]);
    const common = { id: `dialog-${name}`, label, onchange: (given) => (answers[name] = given) };
    return type === "checkbox" ? checkbox(common) : input({ ...common, type, value, required: !optional, placeholder: optional && t("dialog.optional"), ...rest });
  };

  async function onsubmit(event) {
    event.preventDefault();
    if (outcome.hasAttribute("aria-busy")) return;
    await loadInto(outcome, async () => {
      const empty = fields.find(({ name, type, optional, waivedBy }) => type !== "checkbox" && !optional && !answers[name] && !answers[waivedBy]);
      if (!empty) return act(answers).then(() => dialog.close());
      document.getElementById(`dialog-${empty.name}`).focus();
      return el("p", { class: "problem", role: "alert" }, `! ${t("dialog.need", { label: empty.label })}`);
    });
  }

  const dialog = el("dialog", { "aria-labelledby": "dialog-title", onclose: () => dialog.remove() },
    el("form", { novalidate: true, onsubmit },
      el("h2", { id: "dialog-title" }, title),
      [about].flat().filter(Boolean).map((line) => (typeof line === "string" ? el("p", {}, line) : line)),
      fields.map(control),
      outcome,
      el("div", { class: "actions" }, button(t("dialog.cancel"), () => dialog.close()), el("button", { class: danger ? "primary danger" : "primary" }, confirm)),
    ),
  );
  document.body.append(dialog);
  dialog.showModal();
}

/** `ticked` is kept as the list of the ticked options' indexes. */
function checklist(label, options, ticked) {
  const keep = (index) => (checked) => (checked ? ticked.push(index) : ticked.splice(ticked.indexOf(index), 1));
  return options.length > 1 &&
    el("details", {}, el("summary", {}, label), el("div", { class: "ticks" }, options.map((text, index) => checkbox({ label: text, onchange: keep(index) }))));
}
