// Corrections belong to the bench, not to one file: a LISN's table holds for the next unit too.
//
// A chain is the list of what stood between the equipment and the reading. Each link has one of
// `table` (a File), `offset` or `instrument` (a name), and the `answers` that the service asked for.
import { instrumentNamed, setupNamed } from "../lab/store.js";
import { correctionText } from "../lab/summary.js";
import { t } from "../words.js";
import { isNetwork, questionsFor } from "./questions.js";
import { sameSpan, spanOf } from "./spans.js";

let linksMade = 0;

export const newLink = (content) => ({ id: `link${++linksMade}`, answers: {}, asked: {}, ...content });

export const linkName = (link) => link.table?.name ?? link.instrument ?? t("chain.offset_of", { offset: link.offset ?? "?" });

export const chainKey = (chain) => chain?.map(({ id }) => id).join() ?? "unsettled";

/**
 * The entry's own chain, or else that of the same measurement on another file or an earlier unit.
 * Null if its quantity was corrected before and the same measurement is not found: the user must say.
 */
export function chainOf(entry) {
  if (entry.chain) return entry.chain;
  const place = placeOf(entry);
  const known = knownChains(entry.draft).filter(({ quantity }) => quantity === place.quantity);
  const isBeyondSetup = ({ instrument }) => !entry.preset.instruments?.includes(instrument);
  if (!known.some(({ chain }) => chain.some(isBeyondSetup)) && !correctedElsewhere(entry, place).length) return [];
  const alike = known.filter((other) => measuredAlike(place, other));
  for (const candidates of [alike.filter(({ conditions }) => conditions === place.conditions), alike]) {
    const chains = distinct(candidates);
    if (chains.length === 1) return chains[0];
  }
  return null;
}

/** The chains to choose from when `chainOf` cannot tell. */
export function chainsOffered(entry) {
  const { quantity } = placeOf(entry);
  const ofInstruments = correctedElsewhere(entry).filter((names) => names.every(instrumentNamed));
  return [
    ...distinct(knownChains(entry.draft).filter((known) => known.quantity === quantity && known.chain.length)),
    ...ofInstruments.map((names) => names.map((instrument) => ({ ...newLink({ instrument }), id: `instrument ${instrument}` }))),
  ].filter((chain, index, all) => all.findIndex((other) => other.map(linkName).join() === chain.map(linkName).join()) === index);
}

/**
 * Lists of the names of corrections that this quantity had in the campaign's stored steps, or that the set-up
 * gives to files with other names. Empty if the set-up corrects this entry.
 */
export function correctedElsewhere(entry, { quantity } = placeOf(entry)) {
  const { draft, preset } = entry;
  if (!quantity || correctionNames(preset).length) return [];
  const documents = [setupNamed(draft.setup || draft.campaign?.document.setup)?.document, draft.campaign?.document];
  const patterns = preset.pattern ? [] : documents.flatMap((document) => document?.patterns ?? []);
  return [
    ...draft.correctedInSteps.filter((one) => one.quantity === quantity).map(({ names }) => names),
    ...patterns.filter((pattern) => (pattern.quantity ?? "touchstone") === quantity).map(correctionNames),
  ].filter((names) => names.length);
}

const correctionNames = ({ instruments = [], corrections = [] }) => [...instruments, ...corrections.map(correctionText)];

/** Every chain that was set by hand, with the measurement that it was set for. */
export function knownChains(draft) {
  return overlaid(draft.earlier, draft.entries);
}

export function keepCorrections(draft, leaving) {
  draft.earlier = overlaid(draft.earlier, leaving);
}

function overlaid(earlier, entries) {
  const later = entries.filter(({ chain }) => chain).map((entry) => ({ ...placeOf(entry), chain: entry.chain }));
  const replaced = (old) => later.some((one) => measuredAlike(one, old) && one.conditions === old.conditions);
  return [...earlier.filter((old) => !replaced(old)), ...later.filter(({ quantity }) => quantity)];
}

function placeOf(entry) {
  const questions = questionsFor(entry);
  const valueAt = (wanted) => questions.find(({ path }) => path === wanted)?.value;
  const [quantity, method] = isNetwork(entry) ? ["touchstone"] : valueAt("quantity")?.split(" ") ?? [];
  const traces = entry.contents?.traces ?? [];
  const answered = questions.filter(({ path, value }) => /^(conditions|ports)\//.test(path) && value !== undefined);
  return {
    quantity,
    method,
    fromSetup: correctionNames(entry.preset).join(),
    unit: valueAt("unit") ?? traces[0]?.unit,
    span: spanOf(entry),
    conditions: JSON.stringify([answered.map(({ path, value }) => [path, value]).sort(), traces.map(({ conditions }) => conditions)]),
  };
}

function measuredAlike(one, other) {
  return ["quantity", "method", "unit", "fromSetup"].every((name) => one[name] === other[name]) && sameSpan(one.span, other.span);
}

function distinct(known) {
  return [...new Map(known.map(({ chain }) => [chainKey(chain), chain])).values()];
}
