// Overview: what the store holds, its views, and a place to drop files.

import { fill, h } from "../../lib/dom.js";
import { access, ask } from "../../lib/endpoint.js";
import { counted, whole } from "../../lib/format.js";
import { call } from "../../lib/sparql.js";
import { linkTo } from "../../lib/state.js";
import { Card, nothing } from "../../widgets/card.js";
import { graphLink } from "../../widgets/graphs.js";
import { table } from "../../widgets/table.js";
import { loader } from "./loader.js";
import { viewsCard } from "./views.js";

const TAGGING = {
  assignment: ["tag assignments", "communities/concepts"],
  user: ["people", "communities"],
  tag: ["tags", "rank"],
  resource: ["resources", "rank"],
};
const DECLARED = {
  classes: ["class", null],
  properties: ["property", "property"],
  concepts: ["concept", "instances"],
};

export default {
  title: "Overview",
  summary: "What this store holds, and what was recognised in it.",
  build,
};

function build() {
  const welcome = h("div", { hidden: true });
  const contents = new Card("In this store");
  const views = viewsCard(() => contents.reload());

  contents.load(call("overview", {}, "item name tagger count"), async ({ rows }) => {
    const items = Object.groupBy(rows, ({ item }) => item);
    const total = (item) => (items[item] ?? []).reduce((sum, { count }) => sum + count, 0);
    const isEmpty = total("graph") === 0;
    fill(welcome, isEmpty && firstSteps());
    welcome.hidden = !isEmpty;
    contents.note.textContent = `revision ${whole(total("revision"))}`;
    const tagging = ([item, [noun, panel]]) => tile(total(item), noun, linkTo(panel));
    const tiles = total("assignment") ? Object.entries(TAGGING).map(tagging) : await declared();
    return [
      h("div.tiles", tile(total("graph"), "triples", linkTo("explore")), tiles),
      h(
        "div.columns",
        h("div", h("h3", "Graphs"), await graphs(items.graph ?? [])),
        h("div", h("h3", "Recognised"), await recognised(items.vocabulary, total("broader"))),
      ),
    ];
  });
  const reload = () => {
    contents.reload();
    views.reload();
  };
  return [welcome, contents.element, views.element, !access.readOnly && loader(reload)];
}

function tile(count, noun, href) {
  return h("a.tile", { href }, h("strong", whole(count)), h("span", noun));
}

/** For a store without tagging data: the terms that its vocabularies declare. */
async function declared() {
  const { rows } = await ask(call("vocabularies", {}, "vocabulary classes properties concepts"));
  return Object.entries(DECLARED).map(([plural, [noun, tab]]) => {
    const count = rows.reduce((sum, row) => sum + row[plural], 0);
    const text = `${count === 1 ? noun : plural} declared`;
    return count > 0 && tile(count, text, linkTo("explore", { tab }));
  });
}

function graphs(rows) {
  const columns = [
    { title: "Graph", view: ({ name }) => graphLink(name), value: ({ name }) => name.value },
    amount("Triples"),
  ];
  return table(columns, rows, { size: 8, place: { sort: "Triples", descending: true } });
}

async function recognised(rows, broader) {
  const columns = [
    { title: "Vocabulary", view: ({ name }) => name },
    { title: "Who tagged", view: ({ tagger }) => tagger },
    amount("Assignments"),
  ];
  const explore = h("a", { href: linkTo("explore") }, "Explore");
  const none = ["No tag assignments, which ranking needs. ", explore, " works on any data."];
  const links = `${counted(broader, "link")} between broader and narrower concepts.`;
  return [rows ? await table(columns, rows) : nothing(none), broader > 0 && h("p.muted", links)];
}

function amount(title) {
  return { title, view: ({ count }) => whole(count), value: ({ count }) => count, numeric: true };
}

function firstSteps() {
  const way = (title, text, command) =>
    h("li", h("h3", title), h("p", text), h("pre.code", command));
  const drop = access.readOnly
    ? "This server is read-only. Stop it, and load a file:"
    : "Drop a file below: RDF, bookmarks, BibTeX, or a table such as this one.";
  const sample = access.readOnly
    ? "sparqlfolk load STORE tags.csv"
    : "user,tag,resource\nann,jazz,Kind of Blue";
  return h(
    "section.card.welcome",
    h("h2", "This store is empty"),
    h(
      "ul.columns",
      way("Bring your own data", drop, sample),
      way(
        "Or look around first",
        "The demo has made-up data for every panel.",
        "sparqlfolk demo --serve --port 7879",
      ),
    ),
  );
}
