// Files of one kind share a card, so that a question is answered once for all of them.
import { chainKey, chainOf } from "./corrections.js";
import { readName } from "./names.js";
import { questionsFor } from "./questions.js";
import { spanOf } from "./spans.js";

/** Files go together if only their ports and conditions differ: in their names, their content and their answers. */
export function groupsOf(draft) {
  const groups = new Map();
  for (const entry of draft.entries) {
    const key = entry.contents && !entry.apart && draft.plan ? keyOf(entry) : entry.id;
    groups.set(key, [...(groups.get(key) ?? []), entry]);
  }
  return [...groups.values()];
}

/** What the instrument wrote around the readings. */
export function layoutOf(entry) {
  const { format, ports, reference_ohm, traces } = entry.contents;
  return JSON.stringify([format, ports, reference_ohm, spanOf(entry), traces.map(({ name, unit, detector }) => [name, unit, detector])]);
}

export const sharedName = (entry) => entry.preset.pattern ?? readName(entry).pattern;

function keyOf(entry) {
  const questions = questionsFor(entry).map(({ path, own, value }) => [path, own || value]);
  const { corrections, instruments } = entry.preset;
  return JSON.stringify([sharedName(entry).toLowerCase(), layoutOf(entry), questions, chainKey(chainOf(entry)), corrections, instruments]);
}
