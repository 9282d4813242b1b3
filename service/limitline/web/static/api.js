// Requests to the service, with the key if there is one.
import { lang } from "./words.js";

const KEY = "limitline.key";

/** The key lasts as long as the tab, and goes nowhere but into the Authorization header. */
export const key = {
  get: () => sessionStorage.getItem(KEY),
  set: (secret) => sessionStorage.setItem(KEY, secret),
  forget: () => sessionStorage.removeItem(KEY),
};

/** An RFC 9457 problem. Status 0 is no answer at all. */
export class Problem extends Error {
  constructor(status, { detail, errors, request_id }) {
    super(detail);
    this.status = status;
    this.faults = errors ?? [{ detail }];
    this.requestId = request_id;
  }
}

export function queryString(values) {
  const given = Object.entries(values).filter(([, value]) => value != null && value !== "");
  return given.length ? `?${new URLSearchParams(given)}` : "";
}

/** A GET, or with a `body` a POST. */
export async function request(path, { query = {}, body, headers = {} } = {}) {
  const authorization = key.get() ? { Authorization: `Bearer ${key.get()}` } : {};
  const options = { method: body ? "POST" : "GET", body, headers: { "Accept-Language": lang, ...headers, ...authorization } };
  const reply = await fetch(path + queryString(query), options).catch((error) => {
    throw new Problem(0, { detail: error.message });
  });
  if (reply.ok) return reply;
  if (reply.status === 401) dispatchEvent(new Event("limitline:unauthorized"));
  const unexplained = { detail: `HTTP ${reply.status} ${reply.statusText}` };
  throw new Problem(reply.status, await reply.json().catch(() => unexplained));
}

export const jsonBody = (value) => new Blob([JSON.stringify(value, null, 2)], { type: "application/json" });

export async function json(path, options) {
  return (await request(path, options)).json();
}

/** All the pages of a list. */
export async function everyItem(path, query = {}) {
  const items = [];
  let cursor;
  do {
    const page = await json(path, { query: { ...query, limit: 500, cursor } });
    items.push(...page.items);
    cursor = page.next;
  } while (cursor);
  return items;
}
