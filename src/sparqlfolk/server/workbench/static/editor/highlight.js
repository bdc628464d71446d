// Coloured SPARQL.

import { h } from "../lib/dom.js";
import { tokenize } from "./lexer.js";

/** Longer texts are left plain, so that typing in them stays quick. */
const MOST_COLOURED = 50_000;

/** An element for each line. The token at the offset `faultAt`, or the next one, is marked. */
export function highlighted(source, faultAt = -1) {
  const tokens = source.length > MOST_COLOURED ? [{ text: source }] : tokenize(source);
  const solid = faultAt < 0 ? [] : tokens.filter(({ kind }) => kind && kind !== "space");
  const faulty = solid.find(({ end }) => end > faultAt) ?? solid.at(-1);
  const lines = [h("span.line")];
  for (const token of tokens) {
    const look = token.kind === "name" && token.text.startsWith("folk:") ? "folk" : token.kind;
    for (const [at, part] of token.text.split("\n").entries()) {
      if (at > 0) lines.push(h("span.line"));
      const marks = { "data-token": look, class: token === faulty && "fault" };
      lines.at(-1).append(look === "space" ? part : h("span", marks, part));
    }
  }
  return lines;
}
