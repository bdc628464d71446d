// Links to what a graph holds.

import { h } from "../lib/dom.js";
import { filled } from "../lib/sparql.js";
import { linkTo } from "../lib/state.js";
import { Iri } from "../lib/terms.js";

export function graphLink(graph, label = graphName(graph)) {
  if (!(graph instanceof Iri)) return label;
  const text = isDefault(graph)
    ? filled("workbench/default_graph")
    : filled("workbench/graph", [[graph]]);
  return h("a", { href: linkTo("query", { text }) }, label);
}

export function graphName(graph) {
  return isDefault(graph)
    ? "The default graph"
    : (graph.short ?? graph.value).replace(/^<|>$/g, "");
}

export function isDefault(graph) {
  return graph.short === "folk:defaultGraph";
}
