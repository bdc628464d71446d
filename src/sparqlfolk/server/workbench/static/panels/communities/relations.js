// Choosing the property that counts as a link.

import { ask } from "../../lib/endpoint.js";
import { whole } from "../../lib/format.js";
import { call } from "../../lib/sparql.js";
import { select } from "../../widgets/controls.js";

export const ADVICE = "This needs links. If the store has any, choose them under “Linked by”.";

/** A drop-down of some `choices`, to which the store's likely relations are added. */
export function relationSelect(name, choices, also) {
  const field = select("Linked by", name, { "": "Automatic", ...choices }, also);
  const choice = ({ relation, links }) => {
    const shown = relation.short.startsWith("<") ? relation.localName : relation.short;
    return [relation, `${shown} (${whole(links)})`];
  };
  const offer = ({ rows }) => field.offer(Object.fromEntries(rows.map(choice)));
  // If this fails, so does the card below, and it says why.
  ask(call("relations", {}, "relation links")).then(offer, () => {});
  return field;
}
