// Asks for a key.
import { key } from "../api.js";
import { el } from "../dom.js";
import { t } from "../words.js";

export function signInView(refused, onward) {
  const secret = el("input", { id: "key", type: "password", required: true, autofocus: true, autocomplete: "current-password" });
  const onsubmit = (event) => {
    event.preventDefault();
    // A Japanese keyboard may give full-width letters, and a header can carry only ASCII.
    key.set(secret.value.normalize("NFKC").trim().replace(/[^!-~]/g, "?") || "?");
    onward();
  };
  return el("form", { class: "panel narrow", onsubmit },
    el("h1", {}, t("key.sign_in")),
    el("p", {}, t("key.why")),
    refused && el("p", { class: "problem", role: "alert" }, `! ${t("key.refused")}`),
    el("div", { class: "field" }, el("label", { for: "key" }, t("key.label")), secret),
    el("div", { class: "actions" }, el("button", { class: "primary" }, t("key.sign_in"))),
  );
}
