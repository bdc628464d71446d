// Asking for the proposed relations between tags, and exporting them.

import { ask, download } from "../../lib/endpoint.js";
import { save, spreadsheet } from "../../lib/files.js";
import { call } from "../../lib/sparql.js";
import { state } from "../../lib/state.js";
import { expand, write } from "../../lib/terms.js";
import { menu } from "../../widgets/controls.js";

/** The inputs of `tagRelations` that the state holds. */
export function relating() {
  return { threshold: state.number("threshold") };
}

/** The query for the relations of the chosen kind that the data does not state already. */
export function relations(columns, options) {
  const wanted = state.get("relation") && `?predicate = ${write(expand(state.get("relation")))}`;
  const filter = ['?status != "stated"', wanted].filter(Boolean).join(" && ");
  return call("tagRelations", relating(), columns, { ...options, filter });
}

export function relationsMenu() {
  const asTurtle = async () => {
    const template = "?subject ?predicate ?object";
    const query = relations("subject predicate object status", { template });
    save("tag-relations.ttl", await download(query, "text/turtle"));
  };
  const asSheet = async () => {
    const columns = "subjectLabel predicate objectLabel confidence status evidence subject object";
    const query = relations(columns, { order: "DESC(?confidence)" });
    save("tag-relations.csv", spreadsheet(await ask(query)));
  };
  const files = { "SKOS in Turtle": asTurtle, "CSV for spreadsheets": asSheet };
  return menu("Export", "download", files);
}
