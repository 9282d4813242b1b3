// Takes files and whole folders, dropped or picked.
import { Problem } from "../api.js";
import { button, el } from "../dom.js";
import { t } from "../words.js";

// What an operating system or an open spreadsheet leaves in a folder.
const CLUTTER = /(^|\/)(\.[^/]*|~\$[^/]*|thumbs\.db|desktop\.ini|__MACOSX)(\/|$)/i;

/** `add` is given a promise of [File, path within the folder] pairs. */
export function dropZone(add) {
  const picked = (files) => add(inOrder(files.map((file) => [file, file.webkitRelativePath || file.name])));
  const zone = el("div", {
    class: "drop",
    ondragover: () => zone.classList.add("over"),
    ondragleave: () => zone.classList.remove("over"),
  },
    el("p", {}, t("judge.drop")),
    el("div", { class: "actions" },
      pickButton(t("judge.pick"), picked, { id: "pick" }),
      pickButton(t("judge.pick_folder"), picked, { id: "pick-folder" }, { webkitdirectory: true }),
    ),
    el("small", {}, t("judge.formats")),
  );
  return zone;
}

/** Files may be dropped anywhere on `area`. */
export function takeDrops(area, add) {
  area.addEventListener("drop", ({ dataTransfer }) => {
    area.querySelector(".drop")?.classList.remove("over");
    if (dataTransfer.types.includes("Files")) add(dropped(dataTransfer));
  });
  return area;
}

/** Opens the browser's file picker. */
export function pickButton(text, onfiles, attributes, options = {}) {
  const picker = el("input", { type: "file", multiple: true, hidden: true, ...options });
  picker.addEventListener("change", () => {
    onfiles([...picker.files]);
    picker.value = "";
  });
  return [button(text, () => picker.click(), attributes), picker];
}

/** A browser refuses to send a file that the instrument has since written again, so a copy is kept. */
export async function copyOf(file) {
  try {
    return new File([await file.arrayBuffer()], file.name);
  } catch {
    throw new Problem(422, { errors: [{ file: file.name, detail: t("judge.unreadable") }] });
  }
}

async function dropped({ items }) {
  // The list empties as soon as the event is over.
  const roots = [...items].filter(({ kind }) => kind === "file").map((item) => item.webkitGetAsEntry() ?? item.getAsFile());
  return inOrder((await Promise.all(roots.map(filesUnder))).flat());
}

async function filesUnder(node) {
  if (node instanceof File) return [[node, node.name]];
  if (node.isFile) return [[await new Promise((resolve, reject) => node.file(resolve, reject)), node.fullPath.slice(1)]];
  const reader = node.createReader();
  const found = [];
  // A reader gives a folder's content a hundred at a time.
  for (let batch; (batch = await new Promise((resolve, reject) => reader.readEntries(resolve, reject))).length; ) {
    for (const child of batch) found.push(...(await filesUnder(child)));
  }
  return found;
}

async function inOrder(pairs) {
  const wanted = pairs.filter(([, path]) => !CLUTTER.test(path)).sort(([, a], [, b]) => a.localeCompare(b, "en", { numeric: true }));
  return Promise.all(wanted.map(async ([file, path]) => [await copyOf(file), path]));
}
