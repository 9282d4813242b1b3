// The corrections of a card's files: always in sight, never folded away.
import { button, el } from "../dom.js";
import { asNumber, input, select } from "../fields.js";
import { lab } from "../lab/store.js";
import { correctionChips } from "../lab/summary.js";
import { joined, t } from "../words.js";
import { chainOf, chainsOffered, correctedElsewhere, linkName, newLink } from "./corrections.js";
import { copyOf, pickButton } from "./drop.js";
import { questionField } from "./question-field.js";
import { told } from "./questions.js";

export function chainEditor(group, change) {
  const [first] = group;
  const settled = chainOf(first);
  const chain = settled ?? [];
  const put = (links) => group.forEach((entry) => Object.assign(entry, { chain: links, fault: null }));
  // A table that is added again takes its own place, and is not counted twice.
  const add = (links) => put([...chain.filter((old) => !links.some((link) => linkName(link) === linkName(old))), ...links]);
  const addTables = (files) => change(async () => add((await Promise.all(files.map(copyOf))).map((table) => newLink({ table }))));
  const fromSetup = correctionChips(first.preset);
  return el("div", { class: "chain" },
    !settled && el("div", { class: "fields" }, whichChain(first, (links) => change(() => put(links)))),
    el("div", { class: "chips" },
      el("b", {}, t("chain.title")),
      fromSetup,
      chain.map((link) => chip(link, () => change(() => put(chain.filter((other) => other !== link))))),
      settled && chain.length + fromSetup.length === 0 && el("span", { class: "muted" }, t("chain.none")),
      pickButton(t("file.add_table"), addTables, { id: `${first.id}-add-table`, class: "link" }),
      button(t("chain.add_offset"), () => change(() => put([...chain, newLink({})])), { class: "link" }),
      heldSelect(first, (link) => change(() => add([link]))),
    ),
    el("div", { class: "fields" }, chain.map((link) => linkFields(first, link, change))),
  );
}

export const lacksCorrections = (entry) => !chainOf(entry)?.every((link) => link.table || link.instrument || link.offset !== undefined);

function whichChain(entry, put) {
  const chains = [...chainsOffered(entry), []];
  const options = chains.map((chain, index) => [index, joined(chain.map(linkName)) || t("chain.none")]);
  const names = joined([...new Set([...chains.flat().map(linkName), ...correctedElsewhere(entry).flat()])]);
  return select({
    id: `${entry.id}-chain`, label: t("chain.title"), hint: t("chain.which", { names }), options, blank: t("field.choose"), open: true, wide: true,
    onchange: (index) => put(chains[index]),
  });
}

function chip(link, remove) {
  const name = link.table || link.instrument ? linkName(link) : t("chain.offset");
  return el("span", { class: "chip" }, name, button("×", remove, { "aria-label": t("labelled", { label: t("file.remove"), text: name }) }));
}

/** The lab's instruments, and the tables that came with the files. */
function heldSelect({ id, draft, preset }, add) {
  const instruments = lab.instruments.filter(({ name }) => !preset.instruments?.includes(name));
  const held = [...instruments.map(({ name }) => ({ instrument: name })), ...[...draft.tables.values()].map((table) => ({ table }))];
  return held.length > 0 && select({
    id: `${id}-add-instrument`, label: t("chain.add_instrument"), bare: true, blank: t("chain.add_instrument"),
    options: held.map((link, index) => [index, linkName(link)]),
    onchange: (index) => add(newLink(held[index])),
  });
}

function linkFields({ id, draft }, link, change) {
  const keepOffset = (text) => (link.offset = text === "" ? undefined : asNumber(text));
  const isOffset = !link.table && !link.instrument;
  const asked = Object.entries(link.asked).map(([path, choices]) => {
    const question = { path, ...told(draft, path, choices), value: link.answers[path], wide: true };
    const label = t("labelled", { label: linkName(link), text: question.label });
    return questionField(`${id}-${link.id}`, { ...question, label }, (value) => (link.answers[path] = value || undefined), change);
  });
  return [isOffset && input({ id: `${id}-${link.id}`, label: t("file.offset"), value: link.offset, open: link.offset === undefined, onchange: keepOffset }), asked];
}
