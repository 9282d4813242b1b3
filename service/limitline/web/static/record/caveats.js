// What was accepted, assumed, set aside or corrected, to stand next to a verdict.
import { el, prose } from "../dom.js";
import { t } from "../words.js";

const SHOWN_AT_ONCE = 4;
// Each of these stands for something that could have stopped a pass.
const NEVER_FOLDED = ["breach", "warning", "accepted", "withdrawn"];

export function caveatsPanel(caveats) {
  const line = ({ text, where }) => el("li", {}, prose(text), where && el("small", {}, where));
  const list = (lines) => el("ul", { class: "lines" }, lines.map(line));
  const part = ({ kind, lines }) => {
    const rest = NEVER_FOLDED.includes(kind) ? [] : lines.slice(SHOWN_AT_ONCE);
    return el("section", { class: kind },
      el("h2", {}, t(`caveat.${kind}`)),
      list(lines.slice(0, lines.length - rest.length)),
      rest.length > 0 && el("details", {}, el("summary", {}, t("more", { count: rest.length })), list(rest)),
    );
  };
  return caveats.length > 0 && el("aside", { class: "panel caveats", "aria-label": t("caveat.title") }, caveats.map(part));
}
