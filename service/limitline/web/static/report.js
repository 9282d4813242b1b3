// Shows an HTML report. A link cannot carry a key, so this page fetches the report with it.
import { request } from "./api.js";
import { el } from "./dom.js";

const asked = new URLSearchParams(location.search);
try {
  const path = `v1/evaluations/${encodeURIComponent(asked.get("id"))}/report`;
  const report = await request(path, { query: { format: "html", lang: asked.get("lang") } });
  document.title = `Limitline ${asked.get("id")}`;
  const src = URL.createObjectURL(await report.blob());
  document.body.append(el("iframe", { sandbox: "", title: document.title, src }));
} catch (problem) {
  document.body.append(el("p", { role: "alert" }, problem.message));
}
