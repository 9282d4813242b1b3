// Changes what was posted. A trial is judged again; a stored record is superseded, and stays in the ledger.
import { addressOf, refresh } from "../address.js";
import { json, jsonBody, Problem } from "../api.js";
import { beginTrial, edited, store, storedSubmission } from "../judge/submission.js";
import { t } from "../words.js";

/**
 * An origin has the `submitted` document of a source, and can `amend` it.
 * `edit` is given the document and its files, and changes them in place.
 */
export function trialOrigin(trial) {
  return {
    submitted: async () => trial,
    async amend(_source, edit) {
      await beginTrial(await edited(trial, edit));
      refresh();
    },
  };
}

export function recordOrigin(id, onstored = () => {}) {
  return {
    stored: true,
    submitted: () => storedSubmission(id),
    async amend(_source, edit, reason) {
      const successor = await supersede(id, edit, reason);
      onstored(successor.id);
      location.hash = addressOf(`evaluations/${successor.id}`);
    },
  };
}

export function campaignOrigin(campaign) {
  return {
    stored: true,
    campaign,
    submitted: ({ step }) => storedSubmission(step),
    async amend({ step }, edit, reason) {
      await supersede(step, edit, reason);
      refresh();
    },
  };
}

const addedHere = new WeakSet();

/** The measurement of a source. A file that only a pattern made into one is first named in the document. */
export function measurementAt(document, files, { index, file }) {
  const measurements = (document.measurements ??= []);
  if (measurements[index] && !addedHere.has(measurements[index])) return measurements[index];
  // Among the files of a campaign's steps, a name that is taken gets the step's number.
  const [name] = (file && (partOf(files, file) ?? partOf(files, file.replace(/( \(\d+\))+$/, "")))) ?? [];
  if (!name) throw new Problem(422, { detail: t("holds.from_setup") });
  if (!measurements.some((one) => addedHere.has(one) && one.file === name)) {
    measurements.push({ file: name });
    addedHere.add(measurements.at(-1));
  }
  return measurements.findLast((one) => one.file === name);
}

export const partOf = (files, name) => files.find(([part]) => part === name) ?? files.find(([, file]) => file.name === name);

/** The parts that `fields` names under `file`, at any depth. */
export function filesNamedIn(fields, files) {
  const namesIn = (node) => (node && typeof node === "object" ? [node.file, ...Object.values(node).flatMap(namesIn)] : []);
  return [...new Set(namesIn(fields).filter(Boolean).map((name) => partOf(files, name)))].filter(Boolean);
}

const unitNamedIn = ({ equipment }) => JSON.stringify([equipment?.model || null, equipment?.serial || null]);

/** Only a record of the same unit can supersede another. Under another serial or model, the old one is voided. */
async function supersede(id, edit, reason) {
  const record = `v1/evaluations/${encodeURIComponent(id)}`;
  const { tested_on } = await json(record);
  let sameUnit;
  const successor = await store(await edited(await storedSubmission(id), async (document, files) => {
    const unit = unitNamedIn(document);
    // A document with no date was of the day that it was posted.
    Object.assign(document, { tested_on: document.tested_on ?? tested_on, supersedes: id, supersedes_reason: reason });
    await edit(document, files);
    sameUnit = unitNamedIn(document) === unit;
    if (!sameUnit) {
      delete document.supersedes;
      delete document.supersedes_reason;
    }
  }));
  if (!sameUnit) await json(`${record}/void`, { body: jsonBody({ reason }) });
  return successor;
}
