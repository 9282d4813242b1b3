// The page's views. To add one, write its module and give it a line here.

/**
 * By the first word of the address, as in `#/evaluations/ID?serial=7`.
 *
 * `show(module, settings, id)` gives the view's elements. `tab` names the entry of the navigation
 * that it belongs to, and a view that is its own tab is listed there as the phrase `nav.NAME`.
 * `roles`, if given, are those who see that entry.
 */
export const VIEWS = new Map([
  ["judge", { module: "./judge/view.js", show: (m) => m.judgeView() }],
  ["trial", { module: "./views/verdict.js", tab: "judge", show: (m) => m.trialView() }],
  ["campaigns", { module: "./campaign/view.js", show: (m, settings, id) => m.campaignsView(settings, id) }],
  ["evaluations", { module: "./views/evaluations.js", show: (m, settings, id) => (id ? m.storedView(id) : m.evaluationsView(settings)) }],
  ["overlay", { module: "./plots/explorer.js", tab: "evaluations", show: (m, settings) => m.overlayView(settings) }],
  ["bench", { module: "./lab/view.js", show: (m, settings, id) => m.benchView(settings, id) }],
  ["lots", { module: "./lots/view.js", show: (m, settings) => m.lotsView(settings) }],
  ["limits", { module: "./views/limits.js", show: (m, settings) => m.limitsView(settings) }],
  ["compare", { module: "./views/compare.js", show: (m, settings) => m.compareView(settings) }],
  ["house", { module: "./house/view.js", show: (m, settings, id) => m.houseView(settings, id) }],
  ["audit", { module: "./audit/view.js", show: (m, settings) => m.auditView(settings) }],
]);

export function tabsFor({ role, open }) {
  const listed = [...VIEWS].filter(([, { tab, roles }]) => !tab && (open || !roles || roles.includes(role)));
  return listed.map(([name]) => name);
}

export const tabOf = (name) => (VIEWS.has(name) ? VIEWS.get(name).tab ?? name : "judge");

export async function viewNamed(name, settings, id) {
  const { module, show } = VIEWS.get(name) ?? VIEWS.get("judge");
  return show(await import(module), settings, id);
}
