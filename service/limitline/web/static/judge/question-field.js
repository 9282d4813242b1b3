// A question as a form control.
import { asNumber, input, select } from "../fields.js";
import { t } from "../words.js";
import { isOpen } from "./questions.js";

/** `keep` is given the answer. `change` runs a change to the draft, and then draws it again. */
export function questionField(owner, question, keep, change, more = {}) {
  const { path, label, options, optional, number, hint, wide, suggestions } = question;
  // A set-up may give a whole table where one would type a number.
  const value = typeof question.value === "object" ? question.value.name ?? question.value.file ?? t("chain.table") : question.value;
  const common = { id: `${owner}-${path.replaceAll("/", "-")}`, label, value, hint, wide, open: isOpen(question), ...more };
  // No question follows from typed text, so the card is not drawn again under the cursor.
  if (!options) return input({ ...common, suggestions, onchange: (text) => keep(number && !suggestions?.includes(text) ? asNumber(text) : text) });
  const blank = question.blank ?? t(optional ? "field.unstated" : "field.choose");
  // A set-up gives what the file's name has, as OUT1 or H, which the service reads as one of the options.
  const asSpelt = value === undefined || options.some(([own]) => String(own) === String(value)) ? [] : [[value, String(value)]];
  return select({ ...common, options: [...options, ...asSpelt], blank, onchange: (chosen) => change(() => keep(chosen)) });
}
