// Modal dialogs.

import { h } from "../lib/dom.js";
import { button } from "./controls.js";

/** Open a dialog, which leaves the page once it is closed. */
export function openDialog(title, content, look) {
  const close = () => dialog.close();
  const dialog = h(
    "dialog",
    {
      class: look,
      closedby: "any",
      "aria-label": title,
      onclose: () => dialog.remove(),
    },
    h("header", h("h2", title), button("Close", close, { icon: "close", look: "bare" })),
    h("div.stack", content),
  );
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

/**
 * A dialog with a form. It stays open with the error if `action` fails, and resolves to whether
 * the action was done.
 */
export function openForm(title, fields, verb, action) {
  const problem = h("p.message.error", { role: "alert", hidden: true });
  const submit = h("button.button.primary", verb);
  const footer = h(
    "footer",
    button("Cancel", () => dialog.close()),
    submit,
  );
  const dialog = openDialog(title, h("form.stack", { onsubmit }, fields, problem, footer));
  (dialog.querySelector("input") ?? submit).focus();

  async function onsubmit(event) {
    event.preventDefault();
    if (submit.ariaBusy) return;
    submit.ariaBusy = "true";
    try {
      await action();
      dialog.close("done");
    } catch (error) {
      Object.assign(problem, { textContent: error.message, hidden: false });
    }
    submit.ariaBusy = null;
  }
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => resolve(dialog.returnValue === "done"));
  });
}
