// Reading an answer. Rows come as TSV and triples as N-Triples, so both can be cut between lines.

import { Literal, parseTerm } from "./terms.js";

export const ACCEPT =
  "text/tab-separated-values, application/n-triples, application/sparql-results+json;q=0.5";

/**
 * `{ truth }` for an ASK. Else `columns`, the `terms` of each row by column, the same `rows` with
 * literals as plain values, and whether the answer was `cut` after `most` rows.
 */
export async function readAnswer(response, most = Infinity) {
  const type = response.headers.get("Content-Type");
  if (type.includes("json")) return { truth: (await response.json()).boolean };
  const isGraph = type.includes("n-triples");
  const lines = await readLines(response, most + 2);
  if (!isGraph && /^(true|false)$/.test(lines[0])) return { truth: lines[0] === "true" };
  const header = isGraph ? "?subject ?predicate ?object" : (lines.shift() ?? "");
  const columns = header.match(/[^?\s]+/g) ?? [];
  const terms = lines.slice(0, most).map((line) => {
    const cells = isGraph ? line.match(/^(\S+) (\S+) (.*) \.$/s).slice(1) : line.split("\t");
    return Object.fromEntries(columns.map((name, at) => [name, parseTerm(cells[at])]));
  });
  return { columns, terms, rows: terms.map(plainRow), isGraph, cut: lines.length > most };
}

async function readLines(response, enough) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  const lines = [];
  let rest = "";
  while (lines.length < enough) {
    const { done, value } = await reader.read();
    if (done) return rest ? [...lines, rest] : lines;
    const parts = value.split("\n");
    parts[0] = rest + parts[0];
    rest = parts.pop();
    for (const line of parts) lines.push(line);
  }
  await reader.cancel();
  return lines;
}

function plainRow(row) {
  const plain = ([name, term]) => [name, term instanceof Literal ? term.plain : term];
  return Object.fromEntries(Object.entries(row).map(plain));
}
