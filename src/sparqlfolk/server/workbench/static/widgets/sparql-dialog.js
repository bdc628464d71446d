// "Show the SPARQL": the very text that a part of the page sends.

import { highlighted } from "../editor/highlight.js";
import { h } from "../lib/dom.js";
import { linkTo } from "../lib/state.js";
import { button } from "./controls.js";
import { openDialog } from "./dialog.js";
import { icon } from "./icons.js";

/** `queries` are pairs of a title and a text. */
export function showSparql(queries) {
  const block = ([title, text]) => {
    const code = h("pre.code", { tabindex: 0 }, highlighted(text));
    const edit = { href: linkTo("query", { text }), onclick: () => dialog.close() };
    const copy = button("Copy", async () => {
      getSelection().selectAllChildren(code);
      await navigator.clipboard?.writeText(text);
    });
    const open = h("a.button", edit, icon("query"), "Open in Query");
    return h("section.sparql", h("div.row", h("h3", title), copy, open), code);
  };
  const endpoint = h("code", new URL("sparql", location.href).href);
  const intro = queries.length
    ? h("p.muted", "Any SPARQL client gets the same answers from ", endpoint, ".")
    : h("p.muted", "Nothing has been asked here yet.");
  const dialog = openDialog("The SPARQL", [intro, queries.map(block)], "wide");
}
