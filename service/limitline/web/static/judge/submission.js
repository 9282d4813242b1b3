// A document with its files, on its way to a verdict that is stored or only tried.
import { json, jsonBody, request } from "../api.js";
import { lang } from "../words.js";

let trial = null;

export const currentTrial = () => trial;

/** `document` is a Blob, and `files` are [part name, File] pairs. */
export function submission(document, files) {
  const body = new FormData();
  body.append("document", document, "document.json");
  for (const [name, file] of files) body.append(name, file, file.name);
  // `randomUUID` is missing where the service is reached over plain HTTP.
  return { document, files, body, retryKey: crypto.getRandomValues(new Uint32Array(4)).join("-"), views: {} };
}

export async function exampleSubmission({ name, files }) {
  const fetched = async (filename) => new File([await (await request(`examples/${filename}`)).blob()], filename);
  const parts = await Promise.all(files.map(async (filename) => [filename, await fetched(filename)]));
  return submission(await fetched(`${name}.json`), parts);
}

/** What was posted for a stored record. */
export async function storedSubmission(id) {
  const base = `v1/evaluations/${encodeURIComponent(id)}`;
  const fetched = async (route) => (await request(`${base}/${route}`)).blob();
  const { items } = await json(`${base}/files`);
  const parts = items.map(async ({ name, filename }) => [name, new File([await fetched(`files/${encodeURIComponent(name)}`)], filename)]);
  return submission(await fetched("document"), await Promise.all(parts));
}

/** The service reads it, as a document may be in any encoding. */
export const documentOf = ({ document }) => json("v1/page/document", { body: document });

/** `edit` changes the document and the list of files in place. */
export async function edited(submitted, edit) {
  const document = await documentOf(submitted);
  const files = [...submitted.files];
  await edit(document, files);
  return { ...submission(jsonBody(document), files), draft: submitted.draft };
}

/** Gives the verdict. Storing one submission twice makes one record. */
export const store = ({ body, retryKey }) => json("v1/evaluations", { body, headers: { "Idempotency-Key": retryKey } });

export const judgeOnly = ({ body }) => json("v1/evaluations", { body, query: { store: false } });

export async function beginTrial(submitted) {
  await viewOf(submitted);
  trial = submitted;
}

export async function viewOf({ body, views }) {
  return (views[lang] ??= await json("v1/page/trial", { query: { lang }, body }));
}
