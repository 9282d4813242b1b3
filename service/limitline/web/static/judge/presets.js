// What the set-up in use says of each entry: the service applies it, and the page shows it first.
import { json, jsonBody } from "../api.js";
import { quantityOf } from "./questions.js";

/** Defaults may go by quantity, and the quantity by a pattern, so it asks until nothing changes. */
export async function loadPresets(draft) {
  for (let round = 0; round < 3 && draft.plan; round++) {
    const stale = draft.entries.map((entry) => [entry, askedOf(entry)]).filter(([entry, asked]) => entry.presetFor !== asked);
    if (!stale.length) return;
    const presets = await presetsFor(draft, stale.map(([entry]) => fileOf(entry)));
    stale.forEach(([entry, asked], index) => Object.assign(entry, { preset: presets[index], presetFor: asked }));
  }
}

/**
 * `files` have a `filename`, a `quantity` or both. Each preset is in the form of a measurement, with its `serial`,
 * the `pattern` that fits, and as `patterned` what that pattern alone gives. `setup` is the revision that was used.
 */
export function preview({ ruleset, version, tested_on, equipment, setup, campaign, patterns }, files) {
  const document = { ruleset, version, tested_on, equipment, setup, campaign, patterns };
  return json("v1/page/presets", { body: jsonBody({ document, files }) });
}

async function presetsFor({ setup, campaign, type, plan: { ruleset } }, files) {
  if (!setup && !campaign) return files.map(() => ({}));
  const terms = campaign ? { campaign: campaign.id } : { ruleset: ruleset.id, version: ruleset.version, equipment: { type } };
  return (await preview({ ...terms, setup: setup || undefined }, files)).items;
}

/** The preset's answer to the question at `path`. */
export function presetAt({ preset }, path) {
  if (path === "quantity") return preset.quantity && [preset.quantity, preset.method].filter(Boolean).join(" ");
  return path.split("/").reduce((node, name) => node?.[name], preset);
}

const fileOf = (entry) => ({ filename: entry.file?.name, quantity: quantityOf(entry) });

const askedOf = (entry) => JSON.stringify([entry.draft.setup, entry.draft.plan.ruleset.digest, fileOf(entry)]);
