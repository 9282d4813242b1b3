// Builds elements. A string only ever becomes a text node, so users' text is never markup.

/** `on…` attributes are listeners; null and false leave an attribute or a child out. */
export function el(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value != null && value !== false) element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...present(children));
  return element;
}

/** Replaces the content. Focus and the cursor stay on the control with the same id, if there is one. */
export function fill(element, ...children) {
  const { id, selectionStart, selectionEnd } = element.contains(document.activeElement) ? document.activeElement : {};
  element.replaceChildren(...present(children));
  const successor = id && document.getElementById(id);
  if (successor) successor.focus({ preventScroll: true });
  if (successor && selectionStart != null) successor.setSelectionRange?.(selectionStart, selectionEnd);
  return element;
}

export function button(text, onclick, attributes = {}) {
  return el("button", { type: "button", onclick, ...attributes }, text);
}

/** The service's sentences put the names of fields and codes between backticks. */
export const prose = (text) => text.split(/`([^`]+)`/).map((part, index) => (index % 2 ? el("code", {}, part) : part));

/** Attributes for a <details> that is as it was left when it is built again. */
export function staysOpen(state, name) {
  return { open: Boolean(state[name]), ontoggle: ({ target }) => (state[name] = target.open) };
}

export function save(blob, filename) {
  const href = URL.createObjectURL(blob);
  el("a", { href, download: filename }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function present(children) {
  return children.flat(Infinity).filter((child) => child != null && child !== false && child !== "");
}
