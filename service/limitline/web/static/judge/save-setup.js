// Makes a set-up of the answers that were given for the files at hand.
import { Problem } from "../api.js";
import { ask } from "../dialog.js";
import { postSetup } from "../lab/store.js";
import { filesNamedIn } from "../record/amend.js";
import { t } from "../words.js";
import { measurementOf } from "./compose.js";
import { chainOf } from "./corrections.js";
import { readName, withSerialField } from "./names.js";
import { questionsFor } from "./questions.js";

export function saveAsSetup(draft, change) {
  const save = async ({ name }) => {
    const files = new Map();
    const patterns = patternsOf(draft.entries.filter((entry) => entry.contents && chainOf(entry)), files);
    await postSetup(name, { ruleset: draft.ruleset, patterns }, filesNamedIn(patterns, [...files]));
    // The set-up adds these corrections, and they must not be added twice.
    await change(() => {
      for (const entry of draft.entries) if (entry.contents) delete entry.chain;
      Object.assign(draft, { setup: name, earlier: [], answered: [], tables: new Map() });
      for (const { answers } of draft.entries) for (const path of Object.keys(answers)) if (path.startsWith("inputs/")) delete answers[path];
    });
  };
  return ask({ title: t("setup.save_answers"), about: t("setup.save_about"), fields: [{ name: "name", label: t("setup.name") }], confirm: t("lab.save") }, save);
}

/** Files that share a pattern and not its answers, as two lines with a LISN table each, get a pattern each. */
function patternsOf(entries, files) {
  const agree = (patterns) => new Set(patterns.map((pattern) => JSON.stringify(pattern))).size === 1;
  const byMatch = (patterns) => [...Map.groupBy(patterns, ({ match }) => match).values()];
  const shared = entries.map((entry) => patternOf(entry, files, false));
  const disputed = byMatch(shared).filter((alike) => !agree(alike)).flat();
  const chosen = byMatch(entries.map((entry, index) => (disputed.includes(shared[index]) ? patternOf(entry, files, true) : shared[index])));
  const clash = chosen.find((alike) => !agree(alike));
  if (clash) throw new Problem(422, { detail: t("setup.same_name", { name: clash[0].match }) });
  // The first pattern that fits is used, so the most particular go first.
  const fieldCount = ({ match }) => match.split("{").length;
  return chosen.map(([pattern]) => pattern).sort((a, b) => fieldCount(a) - fieldCount(b));
}

/** What the name gave is left to the pattern's braces, unless it is to be `literal` or the name was overruled. */
function patternOf(entry, files, literal) {
  const { file, band, informative, sample, ...fields } = measurementOf(entry, files);
  const name = readName({ ...entry, path: entry.file.name });
  const named = questionsFor(entry).filter((question) => question.named !== undefined);
  const braces = name.pattern.match(/\{(?!serial)\w+\}/g) ?? [];
  const anyUnit = (text) => (name.serial ? withSerialField(text, name.serial) : text);
  if (literal || braces.length !== named.length || named.some((question) => question.named !== question.value)) {
    return { match: anyUnit(entry.file.name), ...fields };
  }
  for (const { path } of named) {
    if (path.startsWith("ports/")) delete fields.ports;
    else delete fields.conditions[path.slice("conditions/".length)];
  }
  return { match: anyUnit(name.pattern), ...fields };
}
