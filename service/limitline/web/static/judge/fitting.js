// Which of a type's quantities a file could hold.
import { session } from "../session.js";

// An impedance turns one into the other, and a transducer's table turns either into a field.
const AT_A_RECEIVER = ["power", "voltage"];

/** Every quantity that can be posted, directly and by each of its methods. */
export function typeable(plan) {
  return Object.entries(plan.quantities).flatMap(([quantity, spec]) =>
    [{ quantity, spec }, ...spec.methods.map((method) => ({ quantity, spec, method }))]);
}

/** Those that a trace can give. */
export function offered(plan) {
  return typeable(plan).filter(({ spec, method }) => (method ? method.reading_unit : spec.unit && spec.axis !== "none"));
}

/** Those of them that the traces' unit and span allow. */
export function fitting(plan, traces) {
  return offered(plan).filter(({ quantity, spec, method }) => {
    const bands = plan.requirements.filter((rule) => [rule.quantity, rule.follows_from].includes(quantity)).flatMap((rule) => rule.bands);
    return traces.some((trace) =>
      unitFits(trace.unit, method?.reading_unit ?? spec.unit) &&
      (method || (trace.axis === spec.axis && bands.some((band) => reaches(trace, band)))));
  });
}

/** The units in which a reading for a limit in `unit` may come. */
export function unitsFor(unit) {
  const { units } = session.start;
  const related = [...AT_A_RECEIVER, "field"].includes(units[unit]) ? AT_A_RECEIVER : unit === "1" ? ["relative level"] : [];
  const others = Object.keys(units).filter((name) => units[name] === units[unit] || related.includes(units[name]));
  return [...new Set([unit, ...others.filter((name) => name.startsWith("dB")), ...others])];
}

function unitFits(stated, wanted) {
  return stated === null || unitsFor(wanted).includes(stated);
}

/** Touching a band's edge is not enough. */
function reaches({ axis, span: [first, last] }, band) {
  return axis === "angle" || (first < (band.to_hz ?? Infinity) && last > (band.from_hz ?? 0));
}
