// A search box that completes the names of tags, people and resources.

import { h } from "../lib/dom.js";
import { ask } from "../lib/endpoint.js";
import { whole } from "../lib/format.js";
import { call } from "../lib/sparql.js";
import { asInput } from "../lib/terms.js";
import { icon } from "./icons.js";
import { Suggestions } from "./suggestions.js";

/** `choose(kind, node)` gets what was picked. Text that matches nothing counts as a tag's name. */
export function finder(label, choose, among) {
  const attributes = { role: "combobox", "aria-label": label, "aria-expanded": "false" };
  const plain = { type: "text", autocomplete: "off", spellcheck: "false", maxlength: 1000 };
  const field = h("input", { ...attributes, ...plain, placeholder: label, oninput, onkeydown });
  const list = new Suggestions(field, suggestion, pick);
  const element = h("div.finder", icon("search"), field, list.element);
  let found = { text: "", rows: [] };
  let searching;

  /** One request at a time, until the answer is for what the field now holds. */
  async function catchUp() {
    element.ariaBusy = "true";
    for (let text; (text = field.value.trim()) !== found.text;) {
      const query = call("complete", { text, among }, "node kind label count rank");
      const answer = text ? await ask(query).catch(() => null) : null;
      found = { text, rows: answer?.rows ?? [] };
    }
    element.ariaBusy = null;
  }

  async function oninput() {
    await (searching ??= catchUp().finally(() => (searching = undefined)));
    if (document.activeElement === field) list.offer(found.rows);
  }

  async function onkeydown(event) {
    if ((!searching || event.key !== "Enter") && list.handle(event)) return;
    if (event.key === "ArrowDown") oninput();
    if (event.key !== "Enter" || event.isComposing) return;
    await oninput();
    if (found.text) pick(found.rows[0] ?? { kind: "tag", label: found.text });
  }

  function pick({ kind, node, label: name }) {
    field.value = "";
    found = { text: "", rows: [] };
    list.offer([]);
    choose(kind, asInput(node, name));
  }
  return element;
}

function suggestion({ kind, label, count }) {
  const noun = kind === "user" ? "person" : kind;
  const mark = h("span", { "data-kind": kind }, icon(kind));
  return [mark, h("span.text", label), h("small.muted", `${noun} · ${whole(count)}`)];
}
