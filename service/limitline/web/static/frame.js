// The header and footer around every view.
import { addressOf } from "./address.js";
import { key } from "./api.js";
import { button, el, fill } from "./dom.js";
import { session } from "./session.js";
import { tabsFor } from "./views.js";
import { chooseLanguage, lang, t } from "./words.js";

export function showFrame(tab, redraw) {
  const [other, name] = lang === "ja" ? ["en", "English"] : ["ja", "日本語"];
  const switchLanguage = () => {
    chooseLanguage(other);
    redraw();
  };
  document.documentElement.lang = lang;
  fill(document.querySelector("header"),
    button(t("nav.skip"), () => document.querySelector("main").focus(), { class: "skip" }),
    el("a", { class: "brand", href: addressOf("judge") }, el("img", { src: "static/icon.svg", alt: "", width: 26, height: 26 }), "Limitline"),
    el("nav", {},
      session.identity && tabsFor(session.identity).map((view) =>
        el("a", { href: addressOf(view), "aria-current": view === tab && "page" }, t(`nav.${view}`))),
      el("a", { href: "docs" }, "API"),
    ),
    el("div", { class: "account" }, signedIn(), button(name, switchLanguage, { id: "language", lang: other })),
  );
  fill(document.querySelector("footer"), el("p", {}, t("footer")));
}

function signedIn() {
  const { identity } = session;
  if (!identity || identity.open) return null;
  // Reloading leaves nothing of one organisation's work for the next person at the bench.
  const signOut = () => {
    key.forget();
    history.replaceState(null, "", location.pathname);
    location.reload();
  };
  return [
    el("span", {}, t("bracketed", { text: identity.org, aside: t(`role.${identity.role}`) })),
    button(t("key.sign_out"), signOut),
  ];
}
