// Arranging tags under their parents, for the indented list.

import { ask } from "../../lib/endpoint.js";
import { filled } from "../../lib/sparql.js";
import { Iri } from "../../lib/terms.js";

/** The rows `{ tag, parent }` of the hierarchy, by tag. */
export async function parentsOf(card, rows) {
  const tags = rows.map(({ tag }) => [tag]).filter(([tag]) => tag instanceof Iri);
  if (!tags.length) return new Map();
  const query = filled("workbench/parents", tags);
  card.related = { "The hierarchy": query };
  return Map.groupBy((await ask(query)).rows, ({ tag }) => String(tag));
}

/**
 * Each tag once with its depth, after the narrowest of its parents that is among the tags.
 * Siblings keep their order, and a cycle is broken where it is first met.
 */
export function outline(tags, parents) {
  const byIri = new Map(tags.map((each) => [String(each.tag), each]));
  const children = Map.groupBy(tags, (each) => {
    const above = (parents.get(String(each.tag)) ?? []).map(({ parent }) =>
      byIri.get(String(parent)),
    );
    return above.filter((one) => one && one !== each).sort((a, b) => a.count - b.count)[0];
  });
  const placed = new Map();
  const place = (tag, depth) => {
    if (placed.has(tag)) return;
    placed.set(tag, depth);
    for (const child of children.get(tag) ?? []) place(child, depth + 1);
  };
  for (const tag of [...(children.get(undefined) ?? []), ...tags]) place(tag, 0);
  return [...placed].map(([tag, depth]) => ({ tag, depth }));
}
