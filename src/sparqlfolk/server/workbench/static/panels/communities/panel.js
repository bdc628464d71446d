// Communities: the social network, tri-concepts and framels.

import { state } from "../../lib/state.js";
import { sections } from "../../widgets/controls.js";
import { concepts } from "./concepts.js";
import { framels } from "./framels.js";
import { network } from "./network.js";

const TITLES = { "": "Network", concepts: "Tri-concepts", framels: "Framels" };
const SECTIONS = new Map(Object.entries({ concepts, framels }));

export default {
  title: "Communities",
  summary: "Which groups there are, and what each is about.",
  build: () => [sections("communities", TITLES), (SECTIONS.get(state.section) ?? network)()],
};
