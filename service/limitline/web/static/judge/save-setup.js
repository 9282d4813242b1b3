// Makes a set-up of the answers that were given for the files at hand.
import { ask } from "../dialog.js";
import { postSetup } from "../lab/store.js";
import { filesNamedIn } from "../record/amend.js";
import { t } from "../words.js";
import { measurementOf } from "./compose.js";
import { chainOf } from "./corrections.js";
import { groupsOf } from "./groups.js";
import { readName } from "./names.js";
import { questionsFor } from "./questions.js";

export function saveAsSetup(draft, change) {
  const save = async ({ name }) => {
    const files = new Map();
    const patterns = new Map(groupsOf(draft).flat().filter((entry) => entry.contents && chainOf(entry)).map((entry) => {
      const pattern = patternOf(entry, files);
      return [pattern.match, pattern];
    }));
    await postSetup(name, { ruleset: draft.ruleset, patterns: [...patterns.values()] }, filesNamedIn([...patterns.values()], [...files]));
    // The set-up now adds these corrections, and they must not be added twice.
    await change(() => {
      for (const entry of draft.entries) if (entry.contents) delete entry.chain;
      Object.assign(draft, { setup: name, earlier: [], answered: [], tables: new Map() });
      for (const { answers } of draft.entries) for (const path of Object.keys(answers)) if (path.startsWith("inputs/")) delete answers[path];
    });
  };
  return ask({ title: t("setup.save_answers"), about: t("setup.save_about"), fields: [{ name: "name", label: t("setup.name") }], confirm: t("lab.save") }, save);
}

/** What the name gave is left to the pattern's braces. A file whose name was overruled is matched by its whole name. */
function patternOf(entry, files) {
  const { file, band, informative, sample, ...fields } = measurementOf(entry, files);
  const name = readName({ ...entry, path: entry.file.name });
  const named = questionsFor(entry).filter((question) => question.named !== undefined);
  const braces = name.pattern.match(/\{(?!serial)\w+\}/g) ?? [];
  if (braces.length !== named.length || named.some((question) => question.named !== question.value)) return { match: entry.file.name, ...fields };
  for (const { path } of named) {
    if (path.startsWith("ports/")) delete fields.ports;
    else delete fields.conditions[path.slice("conditions/".length)];
  }
  return { match: name.serial ? name.pattern.replace(name.serial, "{serial}") : name.pattern, ...fields };
}
