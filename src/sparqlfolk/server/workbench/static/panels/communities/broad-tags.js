// The controlled workflow of SemTagP: see which tags absorb most, reject one, and run again.

import { fill, h } from "../../lib/dom.js";
import { whole } from "../../lib/format.js";
import { learnNames, nameOf } from "../../lib/names.js";
import { call } from "../../lib/sparql.js";
import { adding, changed, go, removing, state } from "../../lib/state.js";
import { asInput } from "../../lib/terms.js";
import { Card, nothing } from "../../widgets/card.js";
import { button, chip } from "../../widgets/controls.js";
import { finder } from "../../widgets/finder.js";
import { table } from "../../widgets/table.js";

const HELP =
  "In SemTagP, a broad tag also collects the votes of the tags below it, and may swallow groups " +
  "that differ. Reject it, and the search runs again without those votes.";

export function broadTags() {
  const chips = h("div.row");
  const other = h("span");
  const controls = [
    h("p.muted", HELP, other),
    finder("Reject another tag", (_, tag) => reject(tag), "tag"),
    chips,
  ];
  const card = new Card("Broad tags", { controls });

  async function show(inputs) {
    const href = changed({ method: "semtagp", community: null });
    const hint = [" The picture is by another method. ", h("a", { href }, "Show SemTagP's")];
    fill(other, state.get("method") !== "semtagp" && hint);
    card.note.textContent = "after SemTagP's first round";
    card.load(
      call("broadTags", { ...inputs, limit: 8 }, "tag label size absorbed narrower"),
      tagTable,
    );
    await learnNames(inputs.reject);
    fill(chips, state.nodes("reject").map(rejectedChip));
  }
  return { card, show };
}

function reject(tag) {
  go({ ...adding("reject", tag), community: null });
}

function rejectedChip(tag) {
  const without = { ...removing("reject", tag), community: null };
  return chip(nameOf(tag), without, { icon: "not", class: "negated" });
}

function tagTable({ rows }) {
  const absorbing = rows.filter(({ absorbed }) => absorbed > 0);
  if (!absorbing.length) return nothing("No tag absorbs members through the tags below it.");
  const amount = (title, name) => ({ title, view: (row) => whole(row[name]), numeric: true });
  const action = ({ tag, label }) =>
    button("Reject", () => reject(asInput(tag, label)), { "aria-label": `Reject ${label}` });
  const columns = [
    { title: "Tag", view: ({ label }) => label },
    amount("Members", "size"),
    amount("Absorbed", "absorbed"),
    { ...amount("Tags below", "narrower"), minor: true },
    { title: "", view: action, numeric: true },
  ];
  return table(
    columns,
    absorbing.toSorted((a, b) => b.absorbed - a.absorbed),
  );
}
