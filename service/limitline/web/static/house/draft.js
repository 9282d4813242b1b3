// Drafts a house set, shows what it changes, and publishes it.
import { addressOf } from "../address.js";
import { json, jsonBody } from "../api.js";
import { impactOf } from "../audit/impact.js";
import { sections } from "../blocks.js";
import { ask } from "../dialog.js";
import { button, el, fill, save } from "../dom.js";
import { asNumber, checkbox, input, select, standardSelect } from "../fields.js";
import { loadInto } from "../problems.js";
import { rulesetNamed, session } from "../session.js";
import { lang, t, title } from "../words.js";

/** What was typed outlasts a change of language. */
let kept = null;

const blankRow = () => ({ by: "", unit: "dB" });
const newestOf = ({ id, current, versions }) => ({ id, version: current ?? versions.at(-1).version });

/** `revision` is the next version of a set that exists. */
export async function draftForm(revision, mayPublish) {
  const start = revision ?? { id: "", version: "1.1", base: newestOf(session.rulesets[0]), tighten: [blankRow()], visibility: "private" };
  const name = `${start.id} ${start.version}`;
  if (kept?.name !== name) kept = { name, draft: structuredClone(start) };
  const { draft } = kept;
  const [fields, review] = [el("div"), el("div")];

  // A review is of the draft as it was, so any change takes it away, and Publish with it.
  const set = (target, key, read = (text) => text) => (text) => {
    if (text === "" || text == null) delete target[key];
    else target[key] = read(text);
    loadInto(review, async () => null);
  };
  const redrawing = (change) => (value) => {
    change(value);
    loadInto(review, async () => null);
    loadInto(fields, draw);
  };

  async function draw() {
    const base = rulesetNamed(draft.base.id);
    const { quantities } = await json("v1/page/house-base", { query: { ruleset: base.id, version: draft.base.version, lang } });
    const chooseBase = (id) => Object.assign(draft, { base: newestOf(rulesetNamed(id)), tighten: [blankRow()] });
    return [
      el("div", { class: "fields" },
        !revision && input({ id: "house-id", label: t("house.id"), value: draft.id, placeholder: "acme-tv", required: true, onchange: set(draft, "id", asId) }),
        input({ id: "house-title", label: t("house.title"), value: draft.title && title(draft.title), wide: true, onchange: set(draft, "title", (text) => ({ en: text, ja: text })) }),
      ),
      el("div", { class: "fields" },
        standardSelect({ label: t("house.builds_on"), value: base.id, onchange: redrawing(chooseBase) }),
        select({ id: "base-version", label: t("house.base_version"), options: base.versions.map(({ version }) => [version, version]), value: draft.base.version, onchange: redrawing((version) => (draft.base.version = version)) }),
      ),
      draft.tighten.map((row, index) => rowCard(row, index, base, quantities)),
      el("div", { class: "actions" },
        button(t("house.add_row"), redrawing(() => draft.tighten.push(blankRow()))),
        !revision && checkbox({ id: "private", label: t("house.private"), checked: draft.visibility === "private", onchange: set(draft, "visibility", (ticked) => (ticked ? "private" : "public")) }),
      ),
    ];
  }

  function rowCard(row, index, base, quantities) {
    const number = (key, label, rest) => input({ id: `${key}-${index}`, label, value: row[key], onchange: set(row, key, asNumber), ...rest });
    const chooseQuantity = (chosen) => {
      set(row, "quantity")(chosen);
      row.unit = quantities.find((one) => one.name === chosen)?.unit ?? "dB";
    };
    return el("div", { class: "card", role: "group", "aria-label": t("house.row", { number: index + 1 }) },
      el("div", { class: "fields" },
        select({ id: `quantity-${index}`, label: t("house.quantity"), options: quantities.map((one) => [one.name, one.title]), blank: t("house.every_decibel"), value: row.quantity, wide: true, onchange: redrawing(chooseQuantity) }),
        select({ id: `type-${index}`, label: t("type"), options: typeOptions(base, row.type), blank: t("field.all"), value: row.type, wide: true, onchange: set(row, "type") }),
        number("by", row.unit === "1" ? t("house.by") : t("bracketed", { text: t("house.by"), aside: row.unit }), { required: true }),
        number("from", t("house.from")),
        number("to", t("house.to")),
      ),
      draft.tighten.length > 1 && button(t("house.remove_row"), redrawing(() => draft.tighten.splice(index, 1)), { class: "link" }),
    );
  }

  async function reviewed() {
    const tighten = draft.tighten.map(({ by, ...row }) => (by === "" ? row : { by, ...row }));
    const stated = { ...draft, title: draft.title ?? undefined, tighten };
    if (!stated.id || tighten.some(({ by }) => by === undefined)) return el("p", { class: "problem", role: "alert" }, `! ${t("house.incomplete")}`);
    if (!revision && rulesetNamed(stated.id)) return el("p", { class: "problem", role: "alert" }, `! ${t("house.id_taken", stated)}`);
    const body = jsonBody(stated);
    const { warnings, ...moved } = await json("v1/page/house-draft", { query: { lang }, body });
    return [
      warnings.map((text) => el("p", { class: "problem", role: "alert" }, `! ${text}`)),
      [stated.base.id, revision?.id].filter(Boolean).map((id) =>
        el("section", { class: "panel" }, el("h2", {}, t("house.impact", { id })), impactOf(id, null, body))),
      sections([moved]),
      el("div", { class: "actions" },
        mayPublish ? button(t("house.publish"), () => publish(stated, body), { class: "primary large" }) : el("p", {}, t("house.needs_editor")),
        button(t("house.download"), () => save(body, `${stated.id}-${stated.version}.json`)),
      ),
    ];
  }

  await loadInto(fields, draw);
  return [
    el("h1", {}, revision ? t("house.revising", revision) : t("house.new")),
    el("form", { class: "panel", novalidate: true, onsubmit: (event) => (event.preventDefault(), loadInto(review, reviewed)) },
      fields,
      el("div", { class: "actions" }, el("button", { class: "primary" }, t("house.review"))),
    ),
    review,
  ];
}

const asId = (text) => text.normalize("NFKC").toLowerCase();

/** A row that was written as JSON may name a family, which is no type. */
function typeOptions(base, chosen) {
  const options = base.types.map((type) => [type.name, `${type.name}: ${title(type.title)}`]);
  return chosen && !base.types.some(({ name }) => name === chosen) ? [[chosen, chosen], ...options] : options;
}

function publish(stated, body) {
  const about = [t("house.for_good"), t(stated.visibility === "private" ? "house.stays_private" : "house.goes_public")];
  ask({ title: t("house.publish_title", stated), about, fields: [{ name: "reason", label: t("history.why") }], confirm: t("house.publish") }, async ({ reason }) => {
    await json("v1/rulesets", { query: { reason }, body });
    session.rulesets = (await json("v1/rulesets")).items;
    kept = null;
    location.hash = addressOf("house", { published: stated.id });
  });
}
