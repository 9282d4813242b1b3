// Searches the stored evaluations.
import { addressOf, remember } from "../address.js";
import { el } from "../dom.js";
import { input, select } from "../fields.js";
import { pagedTable } from "../paged.js";
import { loadInto } from "../problems.js";
import { standingBadge } from "../record/standing.js";
import { session } from "../session.js";
import { momentText, statusText, t } from "../words.js";

export { storedView } from "./verdict.js";

const FILTERS = ["ruleset", "type", "model", "serial", "verdict", "from", "to"];
const HEADS = ["created_at", "verdict", "type", "model", "serial", "tested_on", "ruleset", "receipt.org"];

export function evaluationsView(asked) {
  const filters = Object.fromEntries(FILTERS.map((name) => [name, asked[name]]));
  const result = el("div");
  const filter = (name, label) => ({ id: name, label: t(label), value: filters[name], blank: t("field.all"), onchange: (value) => (filters[name] = value) });

  function search() {
    remember("evaluations", filters);
    loadInto(result, () => listing({ ...filters }));
  }

  const onsubmit = (event) => {
    event.preventDefault();
    search();
  };
  search();
  return [
    el("h1", {}, t("nav.evaluations")),
    el("form", { class: "panel fields", role: "search", onsubmit },
      ["serial", "model", "type"].map((name) => input(filter(name, name))),
      select({ ...filter("ruleset", "standard"), options: session.rulesets.map(({ id }) => [id, id]) }),
      select({ ...filter("verdict", "verdict"), options: Object.keys(session.start.marks).map((status) => [status, statusText(status)]) }),
      ["from", "to"].map((name) => input({ ...filter(name, `search.${name}`), type: "date" })),
      el("div", { class: "field end" }, el("button", { class: "primary" }, t("search.go"))),
    ),
    result,
  ];
}

async function listing(query) {
  const list = await pagedTable("v1/evaluations", query, HEADS.map((key) => t(key)), row);
  return list ?? el("p", { class: "panel empty", role: "status" }, t("search.none"));
}

function row({ id, created_at, verdict, provisional, equipment, tested_on, ruleset, org, standing, campaign, issued }) {
  const texts = [equipment.type, equipment.model, equipment.serial, tested_on, `${ruleset.id} ${ruleset.version}`, org];
  return el("tr", { class: standing !== "valid" && "withdrawn" },
    el("td", {}, el("a", { href: addressOf(`evaluations/${id}`) }, momentText(created_at)), campaign && el("small", {}, t(issued ? "record.issued" : "record.step"))),
    el("td", { class: `status ${verdict}` }, el("span", {}, statusText(verdict)), standingBadge(standing), provisional && el("small", {}, t("provisional"))),
    texts.map((text) => el("td", {}, text ?? "–")),
  );
}
