// Checks a bundle or a receipt that somebody has handed over.
import { addressOf } from "../address.js";
import { json } from "../api.js";
import { button, el } from "../dom.js";
import { loadInto } from "../problems.js";
import { lang, t } from "../words.js";
import { savePublicKey } from "./ledger.js";

const LOOKS = { genuine: "pass", doubtful: "inconclusive", not_genuine: "fail" };

export function checkPage() {
  const [result, outcome] = [el("div"), el("div")];
  const onchange = ({ target: { files: [file] } }) => file && loadInto(result, async () => {
    const found = await json("v1/page/evidence", { body: file, query: { lang }, headers: { "Content-Type": "application/octet-stream" } });
    return el("div", { class: `banner finding ${LOOKS[found.state]}`, role: "status" },
      el("strong", {}, t(`check.${found.state}`)),
      found.lines.map((line) => el("p", {}, line)),
      found.id && el("p", {}, el("a", { href: addressOf(`evaluations/${found.id}`) }, t("check.open"))),
    );
  });
  return [
    el("div", { class: "panel" },
      el("div", { class: "field" }, el("label", { for: "evidence" }, t("check.file")), el("input", { id: "evidence", type: "file", accept: ".zip,.json", onchange })),
      el("p", { class: "remark" }, t("check.independently")),
      el("div", { class: "actions" }, button(t("ledger.public_key"), () => loadInto(outcome, savePublicKey))),
      outcome,
    ),
    result,
  ];
}
