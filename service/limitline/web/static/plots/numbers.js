// Numbers beside a plot.

/** To so many significant digits, with no trailing zeros. */
export const short = (value, digits = 6) => (value == null ? "–" : String(Number(value.toPrecision(digits))));

/** Significant digits, so that a tiny margin never loses its sign. */
export const signed = (value, digits = 3) => (value > 0 ? "+" : "") + short(value, digits);

export const withUnit = (text, unit) => (unit && text !== "–" ? `${text} ${unit}` : text);
