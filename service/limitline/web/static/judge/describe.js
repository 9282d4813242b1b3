// What was read from a file, in one line.
import { hertz, t, term } from "../words.js";
import { spanOf } from "./spans.js";

export function describe(entry) {
  const { format, ports, reference_ohm, traces, skipped_count } = entry.contents;
  const distinct = (pick) => [...new Set(traces.map(pick).filter(Boolean))];
  const [low, high] = (spanOf(entry) ?? []).map({ frequency: hertz, angle: (x) => `${x}°`, time: (x) => `${x} s` }[traces[0]?.axis] ?? String);
  return [
    format,
    ports && t("file.ports", { count: ports, ohms: [...new Set(reference_ohm)].join(", ") }),
    traces.length > 0 && t("span", { low, high }),
    t("points.read", { count: Math.max(0, ...traces.map(({ points }) => points)) }),
    !ports && distinct(({ unit }) => unit).join(" / "),
    distinct(({ detector }) => detector && term("detector", detector)).join(" / "),
    skipped_count > 0 && t("skipped", { count: skipped_count }),
  ].filter(Boolean).join(" · ");
}
