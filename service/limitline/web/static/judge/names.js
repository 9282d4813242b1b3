// What a file's name seems to say: IN-OUT1.s2p, leakage_front_H.csv, UHF_-10C.s2p.
// It is only offered. Nothing is filled in until the user asks for it.

const vocabularies = new WeakMap();
const SERIAL = /(?<![a-z])(?:s\/?n|serial|no\.?|unit|dut|eut|#|製番|製造番号)[-_ ]?([a-z]*\d[a-z0-9]*)/i;

/**
 * `ports` in the order named, `conditions` by name, a `serial` if one can be told, and the
 * `pattern` that is left when each of the first two gives way to its name in braces.
 */
export function readName({ path, draft }) {
  const { plan, rules } = draft;
  const found = { ports: [], conditions: {}, serial: path.normalize("NFKC").match(SERIAL)?.[1] };
  if (!plan) return { ...found, pattern: path };
  if (!vocabularies.has(plan)) vocabularies.set(plan, vocabularyOf(plan, rules));
  const { meanings, anyWord } = vocabularies.get(plan);
  const twice = new Set();
  const pattern = path.normalize("NFKC").replace(anyWord, (word) => {
    const { name, valueOf, unit = "" } = meanings.find(({ whole }) => whole.test(word));
    if (name === "port") found.ports.push(valueOf(word));
    else if (name in found.conditions) twice.add(name);
    else found.conditions[name] = valueOf(word);
    return `{${name}}${unit}`;
  });
  for (const name of twice) delete found.conditions[name];
  if (draft.units !== "several" && !draft.statistics) return { ...found, pattern };
  // The units' files then share a pattern, and so a card.
  const serial = found.serial ?? tellingWord(pattern, draft.entries);
  const at = serial ? pattern.lastIndexOf(serial) : -1;
  return { ...found, serial, pattern: at < 0 ? pattern : `${pattern.slice(0, at)}{serial}${pattern.slice(at + serial.length)}` };
}

/** As 0007 in DS2_0007.csv: the one word with a number that the names do not all share. */
function tellingWord(pattern, entries) {
  const words = pattern.replace(/\.[^./]*$/, "").match(/[a-z]*\d[a-z0-9]*/gi) ?? [];
  const own = new Set(words.filter((word) => !entries.every(({ path }) => !path || path.normalize("NFKC").includes(word))));
  return own.size === 1 ? [...own][0] : undefined;
}

export const withSerialField = (pattern, serial) => pattern.replace(SERIAL, (marked) => marked.slice(0, -serial.length) + "{serial}");

function vocabularyOf(plan, rules) {
  const meanings = [...choiceWords(plan, rules), ...numberWords(plan, rules)];
  const alternatives = meanings.map(({ source }) => source).join("|") || "(?!)";
  return {
    meanings: meanings.map((meaning) => ({ ...meaning, whole: new RegExp(`^(?:${meaning.source})$`, "i") })),
    anyWord: new RegExp(`(?<![a-z0-9])(?:${alternatives})(?![a-z0-9])`, "gi"),
  };
}

/** The longest first, as 非接地 holds 接地. A word of two conditions, as "right" is, goes to the one that the type needs it for. */
function choiceWords(plan, rules) {
  const needed = valuesNeeded(plan);
  const words = [];
  for (const [name, values] of needed) {
    const { choices = [], aliases = {} } = rules.conditions?.[name] ?? {};
    const known = name === "port" ? plan.ports : choices;
    for (const [word, value] of [...known.map((choice) => [choice, choice]), ...Object.entries(aliases)]) {
      if (known.includes(value)) words.push({ name, word, value, needed: values.has(value) });
    }
  }
  const rivals = (one) => words.filter((other) => other.name !== one.name && other.word.toLowerCase() === one.word.toLowerCase());
  return words
    .filter((one) => rivals(one).every((rival) => one.needed && !rival.needed))
    .sort((a, b) => b.word.length - a.word.length)
    .map(({ name, word, value }) => ({ name, source: loosely(word), valueOf: () => value }));
}

/** A numeric condition ends in its unit, as temperature_c does. In FM-10C the sign is in doubt, so it is not read. */
function numberWords(plan, rules) {
  const used = new Set(Object.values(plan.quantities).filter(({ judged }) => judged).flatMap(({ conditions }) => Object.keys(conditions)));
  return [...used].filter((name) => rules.conditions?.[name]?.kind === "number" && name.includes("_")).map((name) => ({
    name,
    source: String.raw`(?<![-.])[-+]?\d+(?:\.\d+)?°?${name.split("_").at(-1)}`,
    valueOf: parseFloat,
    unit: name.split("_").at(-1).toUpperCase(),
  }));
}

function valuesNeeded(plan) {
  const needed = new Map([["port", new Set(plan.ports)]]);
  // A single value, as that of a surge, comes in no file.
  for (const { conditions, each } of plan.requirements.filter(({ quantity, follows_from }) => plan.quantities[follows_from ?? quantity]?.axis !== "none")) {
    for (const [name, values] of [conditions, ...each].flatMap(Object.entries)) {
      needed.set(name, new Set([...(needed.get(name) ?? []), values].flat()));
    }
  }
  return needed;
}

/** OUT1, out_1 and OUT-01 are one word, and so are two_way and two-way. */
function loosely(word) {
  return word.replace(/[.*+?^${}()|[\]\\]/g, "\\$&").replaceAll("_", "[-_ ]?").replace(/(?<=[a-z])(?=\d)/i, "[-_ ]?0?");
}
