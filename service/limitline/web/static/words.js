// The page's language. Phrases come from the service, which shares them with the reports.
import { session } from "./session.js";

const CHOSEN = "limitline.lang";

export let lang = (localStorage.getItem(CHOSEN) ?? navigator.language).startsWith("ja") ? "ja" : "en";

export function chooseLanguage(chosen) {
  lang = chosen;
  localStorage.setItem(CHOSEN, chosen);
}

export function t(key, values = {}) {
  const phrase = session.start.phrases[key][lang === "ja" ? 1 : 0];
  return phrase.replace(/\{(\w+)\}/g, (_, name) => values[name]);
}

/** The phrase for a name that comes from data, or else `otherwise`. */
export function term(kind, name, otherwise = name) {
  return `${kind}.${name}` in session.start.phrases ? t(`${kind}.${name}`) : otherwise;
}

export const title = (titles) => titles[lang];

/** Rule data titles a method's input in English alone. `rules` has its Japanese. */
export const inputTitle = (rules, { title: english }) => (lang === "ja" && rules.japanese[english]) || english;

export const equipmentLabel = (name) => t(name === "lot" ? "judge.lot" : name);

export const joined = (texts) => texts.filter(Boolean).join(t("comma"));

export const statusText = (status) => `${session.start.marks[status]}\u00a0${t(`status.${status}`)}`;

/** In the service's own time, wherever the browser is. Swedish happens to write ISO dates. */
export const momentText = (moment) => `${new Date(moment).toLocaleString("sv", { timeZone: "Asia/Tokyo" })} JST`;

export function hertz(value) {
  const multiples = [[1e10, 1e9, "GHz"], [1e6, 1e6, "MHz"], [1e3, 1e3, "kHz"]];
  const [, scale, unit] = multiples.find(([from]) => value >= from) ?? [0, 1, "Hz"];
  return `${Number((value / scale).toPrecision(7))} ${unit}`;
}
