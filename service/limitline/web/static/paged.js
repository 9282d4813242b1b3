// A table of a list that the service gives a page at a time.
import { json } from "./api.js";
import { labelCells, table } from "./blocks.js";
import { button, el } from "./dom.js";
import { loadInto } from "./problems.js";
import { t } from "./words.js";

/** `row` makes a <tr> of an item. Null if the list is empty. */
export async function pagedTable(path, query, heads, row) {
  let page = await json(path, { query });
  if (!page.items.length) return null;
  const columns = heads.map((head) => ({ head }));
  const list = table(columns, page.items.map(row));
  const more = el("div", { class: "actions" });
  const moreButton = () => page.next && button(t("search.more"), () => loadInto(more, nextPage), { id: "more" });

  async function nextPage() {
    const cursor = page.next;
    const following = await json(path, { query: { ...query, cursor } });
    if (cursor === page.next) {
      page = following;
      list.querySelector("tbody").append(...labelCells(page.items.map(row), columns));
    }
    return moreButton();
  }

  more.append(moreButton() ?? "");
  return el("div", { class: "listing" }, list, more);
}
