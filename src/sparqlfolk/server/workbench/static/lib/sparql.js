// Writing the queries of the panels, laid out for someone who wants to learn from them.

import { queries } from "./shipped.js";
import { write } from "./terms.js";

const WIDTH = 76;

/**
 * A SELECT that calls a procedure. An input may be a list; one that is undefined is left out.
 * `outputs` are names with spaces between. Rows come in the order of `rank`, if that is one.
 * With a `template`, it is a CONSTRUCT instead.
 */
export function call(procedure, inputs, outputs, { filter, order, limit, template } = {}) {
  const names = outputs.split(" ");
  const given = stated(inputs);
  const taken = wrapped(
    names.map((name) => `folk:${name} ?${name}`),
    " ; ",
  );
  const selected = wrapped(["SELECT", ...names.map((name) => `?${name}`), "WHERE {"], " ");
  order ??= names.includes("rank") ? "?rank" : undefined;
  const lines = [
    template ? `CONSTRUCT { ${template} } WHERE {` : selected.join("\n       "),
    `  SERVICE folk:${procedure} {`,
    `    [] ${[...wrapped(given, " ; "), ...taken].join(" ;\n       ")} .`,
    "  }",
    filter && `  FILTER(${filter})`,
    "}",
    order && `ORDER BY ${order}`,
    limit && `LIMIT ${limit}`,
  ];
  return lines.filter(Boolean).join("\n");
}

/** A query from `queries/`, with rows of values in its empty VALUES block. */
export function filled(name, rows = []) {
  const written = wrapped(
    rows.map((row) => `(${row.map(write).join(" ")})`),
    " ",
  );
  const block = written.length > 1 ? `\n    ${written.join("\n    ")}\n  ` : ` ${written} `;
  const replace = (_, head) => `${head} {${block}}`;
  return queries[name].replace(/(VALUES \([^)]*\)) \{\}/, replace).trimEnd();
}

/** The update that declares a view of a procedure. */
export function declareView(view, procedure, inputs, automatic) {
  const refresh = automatic ? "auto" : "manual";
  const statements = [`folk:procedure folk:${procedure}`, ...stated({ refresh, ...inputs })];
  const entry = `${write(view)} ${statements.join(" ;\n      ")} .`;
  return `INSERT DATA {\n  GRAPH folk:catalog {\n    ${entry}\n  }\n}`;
}

function stated(inputs) {
  return Object.entries(inputs)
    .map(([name, value]) => [name, [value ?? []].flat()])
    .filter(([, values]) => values.length)
    .map(([name, values]) => `folk:${name} ${values.map(write).join(", ")}`);
}

function wrapped(parts, separator) {
  const lines = [];
  for (const part of parts) {
    const fits = lines.length && lines.at(-1).length + part.length < WIDTH;
    lines.push(fits ? lines.pop() + separator + part : part);
  }
  return lines;
}
