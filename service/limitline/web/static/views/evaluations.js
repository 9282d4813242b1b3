// Searches the stored evaluations.
import { addressOf, remember } from "../address.js";
import { json } from "../api.js";
import { labelCells, table } from "../blocks.js";
import { button, el } from "../dom.js";
import { input, select } from "../fields.js";
import { loadInto } from "../problems.js";
import { session } from "../session.js";
import { statusText, t } from "../words.js";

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
  let page = await json("v1/evaluations", { query });
  if (!page.items.length) return el("p", { class: "remark", role: "status" }, t("search.none"));
  const columns = HEADS.map((key) => ({ head: t(key) }));
  const list = table(columns, page.items.map(row));
  const more = el("div", { class: "actions" });
  const moreButton = () => page.next && button(t("search.more"), () => loadInto(more, nextPage), { id: "more" });

  async function nextPage() {
    const cursor = page.next;
    const following = await json("v1/evaluations", { query: { ...query, cursor } });
    if (cursor === page.next) {
      page = following;
      list.querySelector("tbody").append(...labelCells(page.items.map(row), columns));
    }
    return moreButton();
  }

  more.append(moreButton() ?? "");
  return [list, more];
}

function row({ id, created_at, verdict, provisional, equipment, tested_on, ruleset, org }) {
  const moment = `${new Date(created_at).toLocaleString("sv", { timeZone: "Asia/Tokyo" })} JST`;
  const texts = [equipment.type, equipment.model, equipment.serial, tested_on, `${ruleset.id} ${ruleset.version}`, org];
  return el("tr", {},
    el("td", {}, el("a", { href: addressOf(`evaluations/${id}`) }, moment)),
    el("td", { class: `status ${verdict}` }, statusText(verdict), provisional && el("small", {}, t("provisional"))),
    texts.map((text) => el("td", {}, text ?? "–")),
  );
}
