// A dialog at the side of the page that is open for as long as the state has some value.

import { go, state } from "../lib/state.js";
import { openDialog } from "./dialog.js";

/**
 * A function that makes a drawer agree with the value `name` of the state. `describe(value)` gives
 * a `title`, the promise of a `betterTitle`, and the `content`; or nothing for a bad value.
 */
export function drawer(name, describe) {
  let shown = {};
  return () => {
    const [value, before] = [state.get(name), shown];
    if (value === before.value) return;
    shown = { value };
    before.dialog?.close();
    const { title, betterTitle, content } = (value && describe(value)) ?? {};
    if (!content) return;
    const dialog = (shown.dialog = openDialog(title, content, "drawer"));
    betterTitle.then((better) => (dialog.querySelector("h2").textContent = better));
    dialog.addEventListener("close", () => shown.dialog === dialog && go({ [name]: null }));
  };
}
