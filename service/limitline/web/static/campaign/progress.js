// How far a campaign has come, and its verdict as things stand.
import { el } from "../dom.js";
import { session } from "../session.js";
import { t } from "../words.js";

const LEFT_TO_RIGHT = ["pass", "fail", "inconclusive", "incomplete"];

export function progress({ checklist, colour, headline, under_the_standard }) {
  const items = checklist.flatMap((group) => group.items);
  const counts = LEFT_TO_RIGHT.map((one) => [one, items.filter((item) => item.status === one).length]).filter(([, count]) => count);
  const done = items.filter((item) => item.status === "pass").length;
  const text = t("campaign.progress", { done, count: items.length });
  const segment = ([one, count]) => {
    const part = el("span", { class: one });
    part.style.flexGrow = count;
    return part;
  };
  return el("section", { class: "panel progress" },
    el("div", { class: `overall ${colour}` },
      el("small", {}, t("verdict")),
      el("strong", {}, `${session.start.marks[colour]} ${headline}`),
      under_the_standard && el("small", {}, under_the_standard),
    ),
    el("div", {},
      el("b", {}, text),
      el("div", { class: "bar", role: "progressbar", "aria-label": text, "aria-valuenow": done, "aria-valuemax": items.length }, counts.map(segment)),
      el("ul", { class: "legend" }, counts.map(([one, count]) => el("li", {}, el("i", { class: one }), t(`campaign.count_${one}`, { count })))),
    ),
  );
}
