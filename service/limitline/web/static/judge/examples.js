// The shipped examples: one click gives a verdict, and nothing is stored.
import { go } from "../address.js";
import { button, el } from "../dom.js";
import { loadInto } from "../problems.js";
import { rulesetNamed, session } from "../session.js";
import { t, term } from "../words.js";
import { beginTrial, exampleSubmission } from "./submission.js";

export function examplesPanel() {
  const outcome = el("div");
  const run = (example) => loadInto(outcome, async () => {
    await beginTrial(await exampleSubmission(example));
    go("trial");
  });
  const groups = session.rulesets
    .map(({ id }) => [id, session.start.examples.filter(({ ruleset }) => ruleset === id)])
    .filter(([, examples]) => examples.length);
  return el("aside", { class: "panel examples", "aria-labelledby": "examples" },
    el("h2", { id: "examples" }, t("examples.title")),
    el("p", { class: "muted" }, t("examples.about")),
    outcome,
    groups.map(([id, examples]) => [
      el("h3", {}, rulesetNamed(id).document),
      el("ul", {}, examples.map((example) => el("li", {}, button(term("example", example.name), () => run(example))))),
    ]),
  );
}
