// The audit view: one question to each of its pages.
import { addressOf } from "../address.js";
import { el } from "../dom.js";
import { t } from "../words.js";
import { checkPage } from "./check.js";
import { historyPage } from "./history.js";
import { ledgerPage } from "./ledger.js";
import { thenPage } from "./then.js";

const PAGES = new Map([["history", historyPage], ["then", thenPage], ["ledger", ledgerPage], ["check", checkPage]]);

export function auditView({ page, ...settings }) {
  const shown = PAGES.has(page) ? page : "history";
  const links = [...PAGES.keys()].map((name) =>
    el("a", { class: name === shown ? "button primary" : "button", href: addressOf("audit", { page: name }), "aria-current": name === shown && "page" }, t(`audit.${name}`)));
  return [el("h1", {}, t("nav.audit")), el("div", { class: "actions" }, links), PAGES.get(shown)(settings)];
}
