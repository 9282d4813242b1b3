// What every view shares.

export const session = {
  /** From start.json: `phrases`, `marks`, `units` and `examples`. */
  start: null,
  /** From /v1/whoami; null until a key is accepted. */
  identity: null,
  rulesets: [],
};

export const mayStore = () => session.identity.role !== "auditor";

export const rulesetNamed = (id) => session.rulesets.find((ruleset) => ruleset.id === id);

/** The service's day, wherever the browser is. Swedish happens to write ISO dates. */
export const today = () => new Date().toLocaleDateString("sv", { timeZone: "Asia/Tokyo" });
