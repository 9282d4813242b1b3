// The quantities and conditions of a rule version, which the forms ask their questions from.
import { json } from "../api.js";

const fetched = new Map();

export async function vocabularyOf({ id, version }) {
  const key = `${id} ${version}`;
  if (!fetched.has(key)) fetched.set(key, await json("v1/page/vocabulary", { query: { ruleset: id, version } }));
  return fetched.get(key);
}
