// Whether a stored record still holds, and the ways to withdraw or correct it.
import { addressOf, refresh } from "../address.js";
import { json, jsonBody } from "../api.js";
import { ask } from "../dialog.js";
import { button, el } from "../dom.js";
import { documentOf } from "../judge/submission.js";
import { vocabularyOf } from "../judge/vocabulary.js";
import { equipmentLabel, joined, momentText, t, title } from "../words.js";
import { filesNamedIn, partOf } from "./amend.js";

const reason = () => ({ name: "reason", label: t("record.reason") });
const recordLink = (id, text) => el("a", { href: addressOf(`evaluations/${id}`) }, text);

export const standingBadge = (standing) => standing !== "valid" && el("span", { class: "badge void" }, t(`record.${standing}`));

export function standingNotices({ standing, reason: why, at, by, superseded_by, supersedes, needs_amendment, voided_evidence }) {
  return [
    standing !== "valid" && el("div", { class: "problem standing", role: "alert" },
      el("strong", {}, t(`record.is_${standing}`)),
      el("p", {}, t("record.withdrawn", { org: by, moment: momentText(at), reason: why }), " ", superseded_by && recordLink(superseded_by, t("record.successor"))),
    ),
    needs_amendment && el("div", { class: "problem standing", role: "alert" },
      el("strong", {}, t("record.needs_amendment")),
      voided_evidence.map((id) => el("p", {}, recordLink(id, id))),
    ),
    supersedes && el("p", { class: "note" }, recordLink(supersedes, t("record.predecessor"))),
  ];
}

export function voidButton(id, attributes) {
  const dialog = { title: t("record.void_title"), about: t("record.void_about"), fields: [reason()], confirm: t("record.do_void"), danger: true };
  const act = (answers) => json(`v1/evaluations/${encodeURIComponent(id)}/void`, { body: jsonBody(answers) }).then(refresh);
  return button(`${t("record.do_void")}…`, () => ask(dialog, act), attributes);
}

/** Supersedes a record with the same one, but for its labels, its date and the measurements that are left out. */
export async function correct(origin, source) {
  const posted = await origin.submitted(source);
  const stored = await documentOf(posted);
  const { equipment = {}, campaign, measurements = [] } = stored;
  // Files that a pattern made into measurements can be left out too.
  const named = filesNamedIn(stored, posted.files);
  measurements.push(...posted.files.filter((part) => !named.includes(part)).map(([file]) => ({ file })));
  const labels = campaign ? [] : ["serial", "model", "lot"];
  const { quantities } = await vocabularyOf(source.ruleset);
  const nameOf = ({ file, quantity, value, conditions = {} }) => {
    const what = quantities[quantity] ? title(quantities[quantity].title) : quantity;
    const stated = typeof value === "boolean" ? t(value ? "attested.yes" : "attested.no") : value?.toString();
    return partOf(posted.files, file)?.[1].name ?? joined([what, ...Object.values(conditions), stated]);
  };
  const dialog = {
    title: t("record.correct_title"),
    about: t("record.correct_about"),
    fields: [
      reason(),
      ...labels.map((name) => ({ name, label: equipmentLabel(name), value: equipment[name], optional: true })),
      { name: "tested_on", label: t("tested_on"), type: "date", value: source.tested_on, optional: true },
      { name: "without", label: t("record.leave_out"), type: "checklist", options: measurements.map(nameOf), optional: true },
    ],
    confirm: t("record.supersede"),
  };
  ask(dialog, (answers) => origin.amend(source, (document, files) => {
    for (const name of labels) (document.equipment ??= {})[name] = answers[name] || undefined;
    document.tested_on = answers.tested_on || document.tested_on;
    const before = [...files];
    document.measurements = measurements.filter((_, index) => !answers.without.includes(index));
    const after = filesNamedIn(document, files);
    for (const part of before) if (!after.includes(part)) files.splice(files.indexOf(part), 1);
  }, answers.reason));
}

/** The next thing that `draft` stores takes the record's place. */
export function replaceButton(id, draft, begin, attributes) {
  const dialog = { title: t("record.replace"), about: t("record.replace_about"), fields: [reason()], confirm: t("record.go_on") };
  const act = async (answers) => {
    await begin();
    draft.replacing = { supersedes: id, supersedes_reason: answers.reason };
    refresh();
  };
  return button(`${t("record.replace")}…`, () => ask(dialog, act), attributes);
}
