// The list of communities, and the tags and members of the chosen one.

import { h, roving } from "../../lib/dom.js";
import { ask } from "../../lib/endpoint.js";
import { counted, percent, whole } from "../../lib/format.js";
import { learnNames, nameOf } from "../../lib/names.js";
import { call } from "../../lib/sparql.js";
import { changed, linkTo, state } from "../../lib/state.js";
import { asInput, write } from "../../lib/terms.js";
import { Card, nothing } from "../../widgets/card.js";
import { firstOf, meter, nodeLink } from "../../widgets/values.js";

const MOST_MEMBERS = 1000;

/** `show(inputs, discs)` takes the inputs of the search, and the picture's marks of communities. */
export function communityCard() {
  const card = new Card("Communities", { look: "listing" });

  function show(inputs, discs) {
    const chosen = discs.find(({ node }) => String(node) === state.get("community"));
    card.heading.textContent = chosen ? chosen.label : "Communities";
    card.related = {};
    card.note.textContent = "";
    if (!chosen) {
      const query = call("communityTags", { ...inputs, limit: 4 }, "community label rank");
      return card.load(query, ({ rows }) => list(discs, rows));
    }
    const filter = `?community = ${write(chosen.node)}`;
    const tags = call("communityTags", inputs, "community tag label share rank", { filter });
    const only = { filter, order: "?member", limit: MOST_MEMBERS };
    const members = call("semtagp", inputs, "community member", only);
    card.related = { "Its members": members };
    card.note.textContent = counted(chosen.size, "member");
    card.load(tags, async ({ rows }) => {
      const nodes = (await ask(members)).rows.map(({ member }) => member);
      await learnNames(nodes);
      return details(chosen, rows, nodes);
    });
  }
  return { card, show };
}

function list(discs, tags) {
  const tagsOf = Map.groupBy(tags, ({ community }) => String(community));
  const telling = ({ node, label: title }) => {
    const others = (tagsOf.get(String(node)) ?? []).map(({ label }) => label);
    return h("small.telling.text", others.filter((label) => label !== title).join(", "));
  };
  const item = (disc) =>
    h(
      "li",
      { style: { "--colour": disc.colour } },
      meter(disc.size / discs[0].size),
      h("span.swatch"),
      h("a.text", { href: changed({ community: disc.node }) }, disc.label, telling(disc)),
      h("span.number", whole(disc.size)),
    );
  return roving(h("ol.bars", discs.map(item)), "a");
}

function details({ colour, size }, tags, members) {
  const tagBar = ({ tag, label, share }) =>
    h(
      "li",
      meter(share),
      h("a.text", { href: linkTo("rank", { tag: asInput(tag, label) }) }, label),
      h("span.number", percent(share)),
    );
  members.sort((a, b) => nameOf(a).localeCompare(nameOf(b), "en", { numeric: true }));
  return [
    h("a", { href: changed({ community: null }) }, "← All communities"),
    h("h3", "Telling tags, and how many use them"),
    tags.length
      ? h("ol.bars", { style: { "--colour": colour } }, tags.map(tagBar))
      : nothing("No tag sets it apart."),
    h("h3", members.length < size ? `The first ${whole(members.length)} members` : "Members"),
    firstOf("div.pills", members, 40, (member) => nodeLink(member)),
  ];
}
