// Shows the blocks that reports are made of, as the service's views send them.
import { button, el } from "./dom.js";
import { t } from "./words.js";

const SHOW = {
  Banner: ({ status, text, lines }) =>
    el("div", { class: `banner ${status}` }, el("strong", {}, text.replace(/(?<=\p{S}) /u, "\u00a0")), lines.map((line) => el("p", {}, line))),
  Heading: ({ text }) => el("h3", { tabindex: -1 }, text),
  Remark: ({ text }) => el("p", { class: "remark" }, text),
  Facts: ({ caption, rows }) =>
    el("table", { class: "facts" },
      caption && el("caption", {}, caption),
      el("tbody", {}, rows.map(([label, value]) => el("tr", {}, el("th", { scope: "row" }, label), el("td", {}, value)))),
    ),
  Table: ({ caption, columns, rows }) =>
    table(columns, rows.map((row) => el("tr", {}, row.map((cell, index) => tableCell(cell, columns[index])))), caption),
  // As an image, an SVG can neither run nor load anything.
  Drawing: ({ title, svg, width, height }) =>
    el("figure", {},
      el("figcaption", {}, title),
      el("img", { src: `data:image/svg+xml,${encodeURIComponent(svg)}`, alt: t("plot.alt", { title }), width, height }),
    ),
};

export const blocks = (list) => list.map((block) => SHOW[block.kind](block));

export function sections(list) {
  return list.map(({ title, folded, blocks: content }) =>
    el("details", { class: "section", open: !folded }, el("summary", {}, el("h2", {}, title)), articles(content)),
  );
}

export function table(columns, rows, caption) {
  const whole = columns.reduce((sum, column) => sum + column.share, 0);
  const heads = columns.map(({ head, share, numeric }) => {
    const cell = el("th", { scope: "col", class: numeric && "numeric" }, head);
    if (share) cell.style.width = `${(100 * share) / whole}%`;
    return cell;
  });
  labelCells(rows, columns);
  return el("div", { class: "scroll" },
    el("table", { class: columns.length > 3 && "wide" },
      caption && el("caption", {}, caption),
      el("thead", {}, el("tr", {}, heads)),
      el("tbody", {}, rows),
    ),
  );
}

/** On a narrow screen a wide table's rows become cards, and each cell shows its own head. */
export function labelCells(rows, columns) {
  for (const row of rows) columns.forEach(({ head }, index) => (row.cells[index].dataset.head = head));
  return rows;
}

/** A result's number in a table leads to the details that are headed with that number. */
export function linkNumbers(root) {
  const headings = new Map([...root.querySelectorAll("h3")].map((h) => [h.textContent.split(". ")[0], h]));
  for (const cell of root.querySelectorAll("td.numeric:first-child")) {
    const heading = headings.get(cell.textContent);
    if (!heading) continue;
    const show = () => {
      heading.closest("details").open = true;
      heading.focus({ preventScroll: true });
      heading.scrollIntoView();
    };
    cell.replaceChildren(button(cell.textContent, show, { class: "link", "aria-label": heading.textContent }));
  }
}

function articles(list) {
  const loose = [];
  const headed = [];
  for (const block of list) {
    if (block.kind === "Heading") headed.push([]);
    (headed.at(-1) ?? loose).push(block);
  }
  return [blocks(loose), el("div", { class: "articles" }, headed.map((own) => el("article", {}, blocks(own))))];
}

function tableCell({ text, aside, status, inferred }, { numeric }) {
  const kind = status ? `status ${status}` : inferred ? "inferred" : numeric && "numeric";
  return el("td", { class: kind }, text, aside && el("small", {}, aside));
}

