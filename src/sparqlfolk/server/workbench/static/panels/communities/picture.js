// The picture of the network. The server lays it out; this paints it and zooms in on a choice.

import { h, svg } from "../../lib/dom.js";
import { counted, shortened } from "../../lib/format.js";
import { go } from "../../lib/state.js";
import { Iri } from "../../lib/terms.js";

const SIDE = 1000;
const WHOLE = { x: 0.5, y: 0.5, radius: 0.5 };
/** A disc that is smaller on the screen, as a share of the picture, has only a tooltip. */
const LEAST_LABELLED = 0.022;
const MOST_NAMED = 60;

export class Picture {
  #scene = svg("g.scene");
  #labels = svg("g.labels");
  #marks;

  element = svg(
    "svg.picture",
    {
      viewBox: `0 0 ${SIDE} ${SIDE}`,
      role: "img",
      "aria-label": "The network, coloured by community. The list of communities says the same.",
      onclick: ({ target }) => target === this.element && go({ community: null }),
    },
    this.#scene,
    this.#labels,
  );
  #frame = h("div", this.element);

  /** `chosen` is the community to zoom in on, as the state names it. */
  show(marks, chosen) {
    const discs = marks.filter(({ kind }) => kind === "community");
    const focus = discs.find(({ node }) => String(node) === chosen);
    if (marks !== this.#marks) this.#scene.replaceChildren(...shapes(marks));
    this.#marks = marks;
    const { x, y, radius } = focus ?? WHOLE;
    const zoom = focus ? Math.max(0.4 / radius, 1) : 0.97;
    const shift = (centre) => `${SIDE * (0.5 - centre * zoom)}px`;
    this.#scene.style.transform = `translate(${shift(x)}, ${shift(y)}) scale(${zoom})`;
    const onScreen = (mark) => ({
      ...mark,
      x: 0.5 + (mark.x - x) * zoom,
      y: 0.5 + (mark.y - y) * zoom,
      radius: mark.radius * zoom,
    });
    const members = marks.filter((m) => m.kind === "member" && String(m.community) === chosen);
    this.#labels.replaceChildren(
      ...discs.map(onScreen).filter(isLabelled).map((disc) => discLabel(disc, chosen)),
      ...(members.length <= MOST_NAMED ? members.map(onScreen).map(memberLabel) : []),
    );
    return this.#frame;
  }
}

function shapes(marks) {
  const bridges = marks.filter(({ kind }) => kind === "bridge");
  const heaviest = bridges.reduce((most, { strength }) => Math.max(most, strength), 1);
  return marks.map((mark) => (mark.x2 === undefined ? circle(mark) : line(mark, heaviest)));
}

function line({ kind, community, colour, x, y, x2, y2, strength }, heaviest) {
  const width = kind === "bridge" ? 1 + 9 * Math.sqrt(strength / heaviest) : 0.8;
  const ends = { x1: x * SIDE, y1: y * SIDE, x2: x2 * SIDE, y2: y2 * SIDE };
  const look = { class: community ? "inside" : "between", stroke: colour, "stroke-width": width };
  return svg("line", { ...ends, ...look });
}

function circle({ kind, node, label, community, colour, x, y, radius, size }) {
  const isDisc = kind === "community";
  const onclick = () => go(!isDisc && node instanceof Iri ? { about: node } : { community });
  const place = { cx: x * SIDE, cy: y * SIDE, r: radius * SIDE };
  const title = isDisc ? `${label ?? "No label"}: ${counted(size, "member")}` : label;
  const look = { class: isDisc ? "disc" : "dot", style: { "--colour": colour } };
  return svg("circle", { ...place, ...look, onclick }, svg("title", title));
}

function isLabelled({ label, radius }) {
  return label !== undefined && radius >= LEAST_LABELLED;
}

/** The chosen disc has its label above it, out of the way of its members' names. */
function discLabel({ node, label, x, y, radius }, chosen) {
  const size = Math.min(Math.max(radius * SIDE * 0.24, 17), 32);
  const room = Math.max(Math.floor((4.4 * radius * SIDE) / size), 9);
  const top = String(node) === chosen ? y - radius - 0.025 : y;
  return svg("text", { x: x * SIDE, y: top * SIDE, "font-size": size }, shortened(label, room));
}

function memberLabel({ label, x, y, radius }) {
  const place = { x: x * SIDE, y: (y + radius) * SIDE + 13 };
  return svg("text.member", { ...place, "font-size": 19 }, shortened(label, 16));
}
