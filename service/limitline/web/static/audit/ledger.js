// The ledger, newest first, with a checkpoint and the public key to take away.
import { addressOf, remember } from "../address.js";
import { json, request } from "../api.js";
import { button, el, save } from "../dom.js";
import { select } from "../fields.js";
import { pagedTable } from "../paged.js";
import { loadInto } from "../problems.js";
import { session } from "../session.js";
import { joined, momentText, statusText, t, term } from "../words.js";

const HEADS = ["receipt.seq", "history.when", "ledger.kind", "ledger.subject", "history.who", "receipt.hash"];
const VIEW_OF = { evaluation: "evaluations", void: "evaluations", campaign: "campaigns", campaign_reopened: "campaigns" };
const KIND = "ledger_kind.";

export async function savePublicKey() {
  save(await (await request("v1/ledger/public-key")).blob(), "limitline-public-key.json");
}

export function ledgerPage({ kind }) {
  const [taken, result] = [el("div"), el("div")];
  const kinds = Object.keys(session.start.phrases).filter((key) => key.startsWith(KIND)).map((key) => [key.slice(KIND.length), t(key)]);

  function show(chosen) {
    remember("audit", { page: "ledger", kind: chosen });
    loadInto(result, () => pagedTable("v1/ledger", { kind: chosen, order: "newest" }, HEADS.map((key) => t(key)), row));
  }

  show(kind);
  return [
    el("div", { class: "panel" },
      el("p", {}, t("ledger.about")),
      el("div", { class: "actions" },
        button(t("ledger.checkpoint"), () => loadInto(taken, checkpoint), { class: "primary" }),
        button(t("ledger.public_key"), () => loadInto(taken, savePublicKey)),
      ),
      taken,
      el("div", { class: "fields" }, select({ id: "kind", label: t("ledger.kind"), options: kinds, value: kind, blank: t("field.all"), onchange: show })),
    ),
    result,
  ];
}

async function checkpoint() {
  const file = await (await request("v1/ledger/checkpoint")).blob();
  const { seq, head, at, key_id } = JSON.parse(await file.text());
  save(file, `limitline-checkpoint-${seq}.json`);
  return el("p", { class: "remark", role: "status" }, t("ledger.taken", { seq, head, at: momentText(at), key: key_id }));
}

function row({ seq, at, kind, subject, org, actor, data, hash }) {
  const about = data.equipment ? [data.equipment.type, data.equipment.serial, data.verdict && statusText(data.verdict)] : [data.role, data.label, data.reason];
  return el("tr", {},
    el("td", { class: "numeric" }, String(seq)),
    el("td", {}, momentText(at)),
    el("td", {}, term("ledger_kind", kind)),
    el("td", {}, VIEW_OF[kind] ? el("a", { href: addressOf(`${VIEW_OF[kind]}/${subject}`) }, subject) : subject, el("small", {}, joined(about))),
    el("td", {}, org ?? data.release ?? "–", actor && el("small", {}, t("history.key", { key: actor }))),
    el("td", { title: hash }, `${hash.slice(0, 19)}…`),
  );
}
