// Starts the page, and shows the panel that the address names.

import { h } from "./lib/dom.js";
import { forgetNames } from "./lib/names.js";
import { changed, state, tellWatchers, unwatchAll } from "./lib/state.js";
import communities from "./panels/communities/panel.js";
import { explanation } from "./panels/explore/explanation.js";
import explore from "./panels/explore/panel.js";
import mappings from "./panels/mappings/panel.js";
import overview from "./panels/overview/panel.js";
import query from "./panels/query/panel.js";
import rank from "./panels/rank/panel.js";
import { queriesIn } from "./widgets/card.js";
import { button } from "./widgets/controls.js";
import { icon } from "./widgets/icons.js";
import { inspector } from "./widgets/inspector.js";
import { settings } from "./widgets/settings.js";
import { showSparql } from "./widgets/sparql-dialog.js";

const PANELS = { overview, query, rank, communities, explore, mappings };
const DRAWERS = [explanation, inspector];

const main = document.querySelector("main");
const links = Object.entries(PANELS).map(([name, { title }]) =>
  h("a", { href: `#${name}`, "data-panel": name }, icon(name), h("span", title)),
);
let shown = {};

function route() {
  const name = Object.hasOwn(PANELS, state.panel) ? state.panel : "overview";
  const now = { place: `${name}/${state.section}`, underDrawers: changed({}) };
  for (const dialog of document.querySelectorAll("dialog:not(.drawer)")) dialog.close();
  if (now.place !== shown.place) open(name, shown.place !== undefined);
  else if (now.underDrawers !== shown.underDrawers) tellWatchers();
  shown = now;
  for (const follow of DRAWERS) follow();
}

function open(name, moveFocus) {
  const { title, summary, build } = PANELS[name];
  unwatchAll();
  forgetNames();
  for (const link of links) link.ariaCurrent = link.dataset.panel === name ? "page" : null;
  document.title = `${title} · sparqlfolk`;
  const sparql = button("Show the SPARQL", () => showSparql(queriesIn(main)), { icon: "code" });
  main.replaceChildren(
    h("header.heading", h("div", h("h1", title), h("p", summary)), sparql),
    h("div.stack", { class: name }, build()),
  );
  if (moveFocus) main.focus({ preventScroll: true });
  scrollTo(0, 0);
}

document.querySelector("nav").append(...links);
document.querySelector(".settings").append(...settings());
addEventListener("hashchange", route);
// A file that misses the place for it would otherwise replace the page.
for (const type of ["dragover", "drop"]) {
  addEventListener(type, (event) => {
    if (event.dataTransfer.types.includes("Files")) event.preventDefault();
  });
}
route();
