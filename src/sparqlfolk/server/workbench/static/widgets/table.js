// A table that sorts and pages the rows it is given.

import { fill, h } from "../lib/dom.js";
import { whole } from "../lib/format.js";
import { button } from "./controls.js";

const COLLATOR = new Intl.Collator("en", { numeric: true });

/**
 * A column is `{ title, view(row), value(row), numeric, minor }`. With `value` it can be sorted,
 * and a `minor` one is left out on a phone.
 * `prepare(rows)` is awaited before some rows are shown. `place` is `{ sort, descending, page }`,
 * and if `onmove` is given, it is told of a new place and the caller shows that.
 */
export async function table(columns, rows, { size = 100, prepare, place = {}, onmove } = {}) {
  const element = h("div");

  async function show({ sort, descending, page = 0 }) {
    const move = onmove ?? show;
    const start =
      size * Math.min(Math.max(page, 0), Math.max(Math.ceil(rows.length / size) - 1, 0));
    const by = columns.find(({ title, value }) => value && title === sort);
    const shown = (by ? sorted(rows, by.value, descending) : rows).slice(start, start + size);
    await prepare?.(shown);
    const heading = (column) => {
      const order = column === by && (descending ? "descending" : "ascending");
      const onclick = () => move({ sort: column.title, descending: order === "ascending" });
      const title = column.value
        ? h("button", { type: "button", onclick }, column.title)
        : column.title;
      return h("th", { scope: "col", class: looks(column), "aria-sort": order }, title);
    };
    const line = (row) =>
      h(
        "tr",
        columns.map((column) => h("td", { class: looks(column) }, column.view(row))),
      );
    const turn = (offset) => move({ sort, descending, page: offset / size });
    fill(
      element,
      h(
        "div.scroller",
        h("table", h("thead", h("tr", columns.map(heading))), h("tbody", shown.map(line))),
      ),
      pager(start, size, rows.length, turn),
    );
  }
  await show(place);
  return element;
}

/** Buttons that call `turn` with the offset of the page before or after. */
export function pager(offset, size, total, turn) {
  if (total <= size) return null;
  const end = Math.min(offset + size, total);
  return h(
    "div.pager",
    h("span.muted", `${whole(offset + 1)}–${whole(end)} of ${whole(total)}`),
    button("Previous", () => turn(Math.max(offset - size, 0)), { disabled: offset === 0 }),
    button("Next", () => turn(end), { disabled: end === total }),
  );
}

function looks(column) {
  return ["numeric", "minor"].filter((look) => column[look]).join(" ") || null;
}

/** Numbers come before text, and what is missing comes last either way. */
function sorted(rows, value, descending) {
  const compare = (a, b) => {
    if (typeof a !== typeof b) return typeof a === "number" ? -1 : 1;
    return typeof a === "number" ? a - b : COLLATOR.compare(a, b);
  };
  const known = rows.filter((row) => value(row) !== undefined);
  known.sort((a, b) => compare(value(a), value(b)) * (descending ? -1 : 1));
  return [...known, ...rows.filter((row) => value(row) === undefined)];
}
