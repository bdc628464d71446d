// Handing files to the user.

import { h } from "./dom.js";
import { Literal } from "./terms.js";

const KEPT_FOR = 60_000;

export function save(name, content) {
  // With a type that no browser shows, a file that came from the data cannot run as a page.
  const url = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  h("a", { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), KEPT_FOR);
}

/**
 * CSV for a spreadsheet program. A byte-order mark tells it the encoding, and an apostrophe keeps
 * text that it would take for a formula as text.
 */
export function spreadsheet({ columns, terms }) {
  const rows = terms.map((row) => columns.map((name) => cell(row[name])));
  return `\ufeff${[columns, ...rows].map((cells) => `${cells.join(",")}\r\n`).join("")}`;
}

function cell(term) {
  if (term === undefined) return "";
  if (term instanceof Literal && typeof term.plain === "number") return term.value;
  const text = /^(\s*[=+\-@＝＋－＠]|[\t\r\n])/.test(term.value) ? `'${term.value}` : term.value;
  return `"${text.replaceAll('"', '""')}"`;
}
