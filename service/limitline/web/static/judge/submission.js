// A document with its files, on its way to a verdict that is stored or only tried.
import { json, request } from "../api.js";
import { lang } from "../words.js";

let trial = null;

export const currentTrial = () => trial;

/** `files` are [part name, File] pairs. */
export function submission(document, files) {
  const body = new FormData();
  body.append("document", document, "document.json");
  for (const [name, file] of files) body.append(name, file, file.name);
  // `randomUUID` is missing where the service is reached over plain HTTP.
  return { body, retryKey: crypto.getRandomValues(new Uint32Array(4)).join("-"), views: {} };
}

export async function exampleSubmission({ name, files }) {
  const fetched = async (filename) => new File([await (await request(`examples/${filename}`)).blob()], filename);
  const parts = await Promise.all(files.map(async (filename) => [filename, await fetched(filename)]));
  return submission(await fetched(`${name}.json`), parts);
}

/** Gives the record's id. Storing one submission twice makes one record. */
export async function store({ body, retryKey }) {
  return (await json("v1/evaluations", { body, headers: { "Idempotency-Key": retryKey } })).id;
}

export async function beginTrial(submitted) {
  await viewOf(submitted);
  trial = submitted;
}

export async function viewOf({ body, views }) {
  return (views[lang] ??= await json("v1/page/trial", { query: { lang }, body }));
}
