// The address after # names a view and its settings, so that any view can be linked to.
import { queryString } from "./api.js";

export function here() {
  const [, view = "", id = "", query = ""] = location.hash.match(/^#\/(\w*)\/?([^?]*)\??(.*)$/) ?? [];
  return { view, id, settings: Object.fromEntries(new URLSearchParams(query)) };
}

export const addressOf = (view, settings = {}) => `#/${view}${queryString(settings)}`;

/** Notes a view's settings without adding a step to the history. */
export function remember(view, settings) {
  if (here().view === view) history.replaceState(null, "", addressOf(view, settings));
}

export function go(view) {
  location.hash = addressOf(view);
}

/** Shows the present view anew, where it is scrolled to. */
export function refresh() {
  dispatchEvent(new Event("limitline:refresh"));
}
