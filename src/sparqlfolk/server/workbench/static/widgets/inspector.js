// A drawer with all that the store says of one node, which the state names as `about`.

import { h } from "../lib/dom.js";
import { ask } from "../lib/endpoint.js";
import { learnNames, nameOf } from "../lib/names.js";
import { call, filled } from "../lib/sparql.js";
import { linkTo } from "../lib/state.js";
import { Iri, fromText } from "../lib/terms.js";
import { Card, nothing } from "./card.js";
import { drawer } from "./drawer.js";
import { icon } from "./icons.js";
import { firstOf, nodeLink, termView } from "./values.js";

/** The LIMIT of the two queries. */
const MOST_STATEMENTS = 300;

export const inspector = drawer("about", (text) => {
  const node = fromText(text);
  if (!(node instanceof Iri)) return undefined;
  const betterTitle = learnNames([node]).then(() => nameOf(node));
  return { title: node.localName, betterTitle, content: content(node) };
});

function content(node) {
  const linked = `describe?${new URLSearchParams({ iri: node.value })}`;
  const away = { target: "_blank", rel: "noopener noreferrer" };
  const links = h(
    "div.row",
    h("a.button", { href: linked, ...away }, "Linked data"),
    /^https?:\/\//i.test(node.value) && h("a.button", { href: node.value, ...away }, "Visit"),
  );
  const offerRank = ({ rows: [{ kind }] }) => {
    const href = linkTo("rank", { [kind]: node });
    if (kind) links.prepend(h("a.button.primary", { href }, icon("rank"), "Rank for it"));
  };
  // If this fails, so do the cards, and they say why.
  ask(call("names", { of: node }, "kind")).then(offerRank, () => {});
  return [
    h("code.address", node.value),
    links,
    statements("Its properties", "workbench/statements", node),
    statements("What points to it", "workbench/mentions", node),
  ];
}

function statements(title, query, node) {
  const card = new Card(title);
  card.load(filled(query, [[node]]), async ({ terms }) => {
    if (!terms.length) return nothing("Nothing in this store.");
    await learnNames(terms.map(({ value }) => value));
    if (terms.length === MOST_STATEMENTS) card.note.textContent = `the first ${terms.length}`;
    const view = ({ value }) => h("div", value instanceof Iri ? named(value) : termView(value));
    const entry = (rows) => {
      const [{ property, view: kept }] = rows;
      const where = kept && h("small.iri", `in ${kept.short}`);
      return [h("dt", named(property), where), firstOf("dd", rows, 8, view)];
    };
    const dataFirst = terms.toSorted((a, b) => Boolean(a.view) - Boolean(b.view));
    const groups = Map.groupBy(dataFirst, (row) => `${row.property} ${row.view}`);
    return h("dl.statements", [...groups.values()].map(entry));
  });
  return card.element;
}

function named(iri) {
  const isBare = nameOf(iri) === iri.localName && !iri.short.startsWith("<");
  return nodeLink(iri, isBare ? iri.short : nameOf(iri));
}
