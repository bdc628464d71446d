// A page of tags, block by block, as a cloud or as an indented list.

import { h, hasModifier, roving } from "../../lib/dom.js";
import { counted, percent, shortened, whole } from "../../lib/format.js";
import { changed, state } from "../../lib/state.js";
import { nothing } from "../../widgets/card.js";
import { meter } from "../../widgets/values.js";
import { explaining, isComparing, narrowing } from "./context.js";
import { outline, parentsOf } from "./outline.js";

const LINKS = { "": narrowing, exclude: (key) => narrowing(key, true), explain: explaining };
const KEYS = { "-": "exclude", "?": "explain" };
/** The values of these blocks have an order of their own, which their keys tell. */
const ORDERED_BLOCK = /^(range|year|month|week|day|hour)\(/;
const WEEKDAYS = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

/** A block with `perBlock` tags was cut there, and links to the rest. */
export async function tagsView(card, rows, perBlock) {
  card.note.textContent = rows.length && !perBlock ? counted(rows[0].total, "tag") : "";
  if (!rows.length) return nothing(state.get("search") ? "No such name here." : "None here.");
  const parents = state.get("as") === "list" && (await parentsOf(card, rows));
  const block = (tags) => {
    const [{ kind, block: facet, blockLabel }] = tags;
    const more = tags.length === perBlock && h("a", { href: changed({ facet }) }, "Show all");
    const title = kind === "value" && h("header", h("h3", blockLabel), more);
    const list = parents ? indented(inOrder(tags), parents) : cloud(inOrder(tags));
    return h("section.block", { "aria-label": blockLabel }, title, roving(list, "a"));
  };
  const byProperty = Map.groupBy(distinguished(rows), ({ block }) => propertyOf(block));
  const blocks = [...Map.groupBy([...byProperty.values()].flat(), (row) => row.block).values()];
  blocks.sort((a, b) => interest(b) - interest(a));
  return [h("div.blocks", { onkeydown }, blocks.map(block)), legend()];
}

/** The facets of one property, such as `hour(p)` and `weekday(p)`, stay together. */
function propertyOf(block) {
  return block?.replace(/^\w+\((.*)\)$/s, "$1");
}

/** A folksonomy's own tags come first, and a block that offers no choice comes last. */
function interest(tags) {
  return tags[0].block === "tag" ? 2 : Math.min(tags.length - 1, 1);
}

/** Where two tags of a block have the same label, each gets its `origin`. */
function distinguished(rows) {
  const name = ({ block, label }) => `${block} ${label}`;
  const named = Map.groupBy(rows, name);
  const origin = ({ tag }) => tag.short?.replace(/^<(\w+:\/\/)?|>$/g, "");
  return rows.map((row) => ({ ...row, origin: named.get(name(row)).length > 1 && origin(row) }));
}

function inOrder(tags) {
  if (state.get("sort")) return tags;
  const place = ({ block, key, label }) => {
    if (WEEKDAYS.includes(label)) return WEEKDAYS.indexOf(label);
    const value = key.slice(block.length + 1);
    return ORDERED_BLOCK.test(block) ? parseFloat(value.replace(/^\.\./, "-Infinity")) : NaN;
  };
  const byName = (a, b) => a.label.localeCompare(b.label, "en", { numeric: true });
  return tags.toSorted((a, b) => place(a) - place(b) || byName(a, b));
}

/** Sizes go by the logarithm of the count, and in a comparison by the difference of the shares. */
function cloud(tags) {
  const logarithms = tags.map(({ count }) => Math.log10(count));
  const least = Math.min(...logarithms);
  // Counts that hardly differ must not look far apart.
  const range = Math.max(Math.max(...logarithms) - least, 1);
  const item = (tag, at) => {
    const weight = isComparing()
      ? Math.sqrt(Math.abs(tag.difference))
      : (logarithms[at] - least) / range;
    return h("li", { style: { "--weight": weight } }, tagLink(tag));
  };
  return h("ul.cloud", tags.map(item));
}

function indented(tags, parents) {
  const most = Math.max(...tags.map(({ count }) => count));
  const item = ({ tag, depth }) => {
    const bar = meter(isComparing() ? Math.abs(tag.difference) : tag.count / most);
    return h("li", { style: { "--depth": depth }, "aria-level": depth + 1 }, tagLink(tag), bar);
  };
  return h("ul.outline", outline(tags, parents).map(item));
}

function tagLink(tag) {
  const { key, label, count, size, otherCount, otherSize, difference, equivalents } = tag;
  const side = difference ? (difference > 0 ? "first" : "other") : null;
  const share = (part, all) => `${whole(part)} of ${whole(all)} (${percent(part / all || 0)})`;
  const title = [
    key,
    isComparing()
      ? `A: ${share(count, size)}\nB: ${share(otherCount, otherSize)}`
      : share(count, size),
    equivalents && `The same as ${equivalents}`,
  ];
  const href = (LINKS[state.get("click")] ?? narrowing)(key);
  return h(
    "a",
    { href, title: title.filter(Boolean).join("\n"), "data-key": key, "data-side": side },
    h("span", label),
    tag.origin && h("small", ` (${shortened(tag.origin, 40)})`),
    equivalents && h("small", " ≡"),
    " ",
    h("small.count", isComparing() ? `${whole(count)} | ${whole(otherCount)}` : whole(count)),
  );
}

function legend() {
  const sizes = isComparing()
    ? [
        h("b", { "data-side": "first" }, "More in A"),
        " or ",
        h("b", { "data-side": "other" }, "more in B"),
        ", as a share of each.",
      ]
    : `Each number counts the instances that ${state.flag("negated") ? "lack" : "have"} the tag. ≡ marks one with equivalents.`;
  const keys = h(
    "span.keys",
    h("span", h("kbd", "←"), h("kbd", "→"), " move"),
    h("span", h("kbd", "-"), " excludes"),
    h("span", h("kbd", "?"), " explains"),
  );
  return h("p.row.legend", h("span.muted", sizes), keys);
}

function onkeydown(event) {
  const { key } = event.target.dataset;
  if (key && KEYS[event.key] && !hasModifier(event)) location.hash = LINKS[KEYS[event.key]](key);
}
