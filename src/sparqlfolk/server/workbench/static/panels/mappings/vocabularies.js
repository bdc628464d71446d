// Choosing two graphs and how to align them, and exporting the result.

import { h } from "../../lib/dom.js";
import { ask } from "../../lib/endpoint.js";
import { save } from "../../lib/files.js";
import { counted } from "../../lib/format.js";
import { call } from "../../lib/sparql.js";
import { changed, go, linkTo, state, watch } from "../../lib/state.js";
import { Card, nothing } from "../../widgets/card.js";
import { button, checkbox, menu, select } from "../../widgets/controls.js";
import { graphName, isDefault } from "../../widgets/graphs.js";

const FORMATS = {
  SSSOM: ["sssom", "mappings.sssom.tsv"],
  "Alignment format": ["alignment", "mappings.rdf"],
  Turtle: ["ttl", "mappings.ttl"],
  "CSV for spreadsheets": ["csv", "mappings.csv"],
};
const SWITCHES = {
  hierarchical: "Also broader and narrower",
  individuals: "Also instances",
  wordnet: "Use WordNet",
};

/** The inputs of `align` that the state holds. */
export function alignment() {
  const [[source], [target]] = [state.nodes("source"), state.nodes("target")];
  const switches = Object.keys(SWITCHES).map((name) => [name, state.flag(name)]);
  return { source, target, threshold: state.number("threshold"), ...Object.fromEntries(switches) };
}

/** `fields` stand among its own. */
export function vocabularySettings(...fields) {
  const [source, target] = [
    ["From", "source"],
    ["To", "target"],
  ].map(([label, name]) => select(label, name, { "": "Choose a graph" }));
  const swap = () => go({ source: state.get("target"), target: state.get("source") });
  const controls = [
    h("div.fields.ends", source, button("Swap", swap, { icon: "mappings", look: "bare" }), target),
    h(
      "div.fields",
      fields,
      Object.entries(SWITCHES).map(([name, label]) => checkbox(label, name)),
    ),
  ];
  const card = new Card("What to align", { controls });
  const query = call("vocabularies", {}, "vocabulary classes properties concepts");
  watch(() => {
    card.load(query, ({ rows }) => {
      const choices = Object.fromEntries(rows.map((row) => [row.vocabulary, described(row)]));
      for (const end of [source, target]) end.offer(choices);
      return hint(rows.map(({ vocabulary }) => vocabulary));
    });
  });
  return card.element;
}

export function exportMenu() {
  const saving = ([label, [format, name]]) => [
    label,
    async () => {
      const { rows } = await ask(call("alignExport", { ...alignment(), format }, "text"));
      save(name, rows[0].text);
    },
  ];
  return menu("Export", "download", Object.fromEntries(Object.entries(FORMATS).map(saving)));
}

function described({ vocabulary, classes, properties, concepts }) {
  const sizes = [
    classes && counted(classes, "class", "classes"),
    properties && counted(properties, "property", "properties"),
    concepts && counted(concepts, "concept"),
  ];
  return `${graphName(vocabulary)} (${sizes.filter(Boolean).join(", ")})`;
}

function hint(graphs) {
  if (state.get("source") && state.get("target")) return null;
  if (graphs.length > 1) {
    const [source, target] = graphs.filter((graph) => graphs.length === 2 || !isDefault(graph));
    const both = `${graphName(source)} and ${graphName(target)}`;
    const example = h("a", { href: changed({ source, target }) }, both);
    return nothing(
      "Choose two graphs to see which of their terms mean the same, such as ",
      example,
      ".",
    );
  }
  return nothing(
    "Aligning needs two graphs with classes, properties or concepts. Add each file in the ",
    h("a", { href: linkTo("overview") }, "Overview"),
    ", into a graph of its own.",
  );
}
