// Starts the page, and shows the view that the address names.
import { here } from "./address.js";
import { json, key } from "./api.js";
import { fill } from "./dom.js";
import { showFrame } from "./frame.js";
import { loadInto } from "./problems.js";
import { session } from "./session.js";
import { tabOf, viewNamed } from "./views.js";
import { signInView } from "./views/sign-in.js";

const main = document.querySelector("main");

async function admit() {
  const [identity, rulesets] = [await json("v1/whoami"), await json("v1/rulesets")];
  Object.assign(session, { identity, rulesets: rulesets.items });
}

async function currentView() {
  const { view, id, settings } = here();
  try {
    if (!session.identity) await admit();
  } catch (problem) {
    if (problem.status !== 401) throw problem;
    const refused = Boolean(key.get());
    key.forget();
    return signInView(refused, show);
  } finally {
    showFrame(tabOf(view), show);
  }
  return viewNamed(view, settings, id);
}

async function show() {
  if (!(await loadInto(main, currentView))) return;
  document.title = [main.querySelector("h1")?.textContent, "Limitline"].filter(Boolean).join(" · ");
  main.querySelector("[autofocus]")?.focus();
}

addEventListener("hashchange", async () => {
  await show();
  scrollTo(0, 0);
  if (!main.contains(document.activeElement)) main.focus({ preventScroll: true });
});

addEventListener("limitline:refresh", show);

// A key may be revoked, or the first one created, while the page is open.
addEventListener("limitline:unauthorized", () => {
  if (!session.identity) return;
  session.identity = null;
  show();
});

// A file that misses the drop zone would replace the page.
for (const type of ["dragover", "drop"]) {
  addEventListener(type, (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
}

try {
  session.start = await json("start.json");
} catch (problem) {
  fill(main, problem.message);
}
if (session.start) await show();
