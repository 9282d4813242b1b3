// The organisation's instruments and set-ups, each in its latest revision.
import { everyItem, json, jsonBody, request } from "../api.js";
import { submission } from "../judge/submission.js";
import { mayStore } from "../session.js";

export const lab = { instruments: [], setups: [] };

export const setupNamed = (name) => lab.setups.find((setup) => setup.name === name);

export const instrumentNamed = (name) => lab.instruments.find((instrument) => instrument.name === name);

/** An auditor's key belongs to no lab, so nothing can be used by name with it. */
export async function loadLab() {
  if (!mayStore()) return;
  [lab.instruments, lab.setups] = await Promise.all([everyItem("v1/instruments"), everyItem("v1/setups")]);
}

/** The tables that were posted with a revision of a set-up, as [part name, File] pairs. */
export async function setupFiles({ name, revision }) {
  const { files } = await json(`v1/setups/${encodeURIComponent(name)}`, { query: { revision } });
  const fetched = async (part) => (await request("v1/page/setup-file", { query: { name, revision, part } })).blob();
  return Promise.all(files.map(async (file) => [file.name, new File([await fetched(file.name)], file.filename)]));
}

export const postSetup = (name, document, files) => post("v1/setups", { name, document }, files);

export const postInstrument = (instrument, files) => post("v1/instruments", instrument, files);

async function post(route, content, files) {
  const made = await json(route, { body: submission(jsonBody(content), files).body });
  await loadLab();
  return made;
}
