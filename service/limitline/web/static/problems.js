// Shows why the service refused something.
import { Problem } from "./api.js";
import { el, fill, prose } from "./dom.js";
import { t } from "./words.js";

export function problemBox(problem) {
  if (!(problem instanceof Problem)) throw problem;
  const heading = problem.status === 0 ? "problem.offline" : problem.status < 500 ? "problem.refused" : "problem.failed";
  return el("div", { class: "problem", role: "alert" },
    el("strong", {}, `! ${t(heading)}`),
    problem.faults.map(faultLine),
    problem.status >= 500 && problem.requestId && el("p", {}, `request_id: ${problem.requestId}`),
  );
}

function faultLine({ file, line, pointer, parameter, detail }) {
  const place = [file, line && t("problem.line", { line }), pointer, parameter].filter(Boolean).join(" ");
  return el("p", {}, prose(detail ?? ""), place && el("small", {}, place));
}

const latest = new WeakMap();

/** Fills `region` with what `load` gives, or with its problem. An overtaken load is dropped. */
export async function loadInto(region, load) {
  const ticket = {};
  latest.set(region, ticket);
  region.setAttribute("aria-busy", "true");
  const content = await load().catch(problemBox);
  if (latest.get(region) !== ticket) return false;
  region.removeAttribute("aria-busy");
  fill(region, content);
  return true;
}
