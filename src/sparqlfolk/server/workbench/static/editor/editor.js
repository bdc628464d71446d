// The query editor: a transparent text area that lies over a coloured copy of its text.

import { fill, h } from "../lib/dom.js";
import { declarations } from "../lib/shipped.js";
import { Suggestions } from "../widgets/suggestions.js";
import { completions } from "./completion.js";
import { highlighted } from "./highlight.js";

export class Editor {
  #declared = { procedures: [], functions: [] };
  #copy = h("pre", { "aria-hidden": "true" });
  #area = h("textarea", {
    "aria-label": "SPARQL",
    autocapitalize: "off",
    autocomplete: "off",
    spellcheck: "false",
    oninput: (event) => this.#typed(event),
    onkeydown: (event) => this.#pressed(event),
    onclick: () => this.#list.offer([]),
  });
  #list = new Suggestions(this.#area, offerView, (offer) => this.#accept(offer));
  #replaced;
  #run;

  /** `run` is called on Ctrl+Enter. */
  constructor(run) {
    this.#run = run;
    const layers = h("div.layers", this.#copy, this.#area);
    this.element = h("div.editor", h("div.scroller", layers), this.#list.element);
    // Without them there is still the completion of prefixes and keywords.
    declarations().then(
      (declared) => (this.#declared = declared),
      () => {},
    );
  }

  get text() {
    return this.#area.value;
  }

  set text(text) {
    this.#area.value = text;
    this.#paint();
  }

  /** Mark the place that an error message names. Returns a function that goes there, if any. */
  markFault(message) {
    const [, line, column] = message.match(/\bline (\d+), column (\d+)/) ?? [];
    if (!line) return undefined;
    const lines = this.text.split("\n").slice(0, line);
    const before = [...lines.pop()].slice(0, column - 1).join("");
    const offset = [...lines, before].join("\n").length;
    this.#paint(offset);
    this.#copy.querySelector(".fault")?.scrollIntoView({ block: "nearest" });
    return () => {
      this.#area.focus();
      this.#area.setSelectionRange(offset, offset);
    };
  }

  #paint(faultAt) {
    fill(this.#copy, highlighted(this.text, faultAt));
  }

  #typed({ inputType, data }) {
    this.#paint();
    const goesOn = inputType === "deleteContentBackward" && this.#list.isOpen;
    if (goesOn || (inputType === "insertText" && data?.length === 1)) this.#suggest(false);
    else this.#list.offer([]);
  }

  #pressed(event) {
    const command = event.ctrlKey || event.metaKey;
    if (!command && this.#list.handle(event, ["Enter", "Tab"])) return;
    if (/^(ArrowLeft|ArrowRight|Home|End|Enter)$/.test(event.key)) this.#list.offer([]);
    if (command && event.key === "Enter") this.#run();
    else if (command && event.key === " ") this.#suggest(true);
    else if (event.key === "Enter" && !event.isComposing) this.#startLine();
    else return;
    event.preventDefault();
  }

  #startLine() {
    const line = this.#linesBefore(this.#area.selectionStart).at(-1);
    this.#insert(`\n${line.match(/^\s*/)[0]}${line.endsWith("{") ? "  " : ""}`);
  }

  #suggest(eager) {
    const caret = this.#area.selectionStart;
    const { offers, start, end } = completions(this.text, caret, this.#declared, eager);
    if (offers.length) {
      const [spot, frame] = [this.#boxAt(start), this.element.getBoundingClientRect()];
      this.#list.element.style.setProperty("--x", `${spot.left - frame.left}px`);
      this.#list.element.style.setProperty("--y", `${spot.bottom - frame.top}px`);
    }
    this.#replaced = [start, end];
    this.#list.offer(offers);
  }

  #accept({ text, insert = text, leadsOn }) {
    this.#area.setSelectionRange(...this.#replaced);
    this.#insert(insert);
    if (leadsOn) this.#suggest(true);
  }

  /** As if typed: no newer interface keeps the browser's undo history. */
  #insert(text) {
    document.execCommand("insertText", false, text);
  }

  #linesBefore(offset) {
    return this.text.slice(0, offset).split("\n");
  }

  /** Where on the screen the character at an offset is, measured on the copy. */
  #boxAt(offset) {
    const lines = this.#linesBefore(offset);
    const line = this.#copy.children[lines.length - 1];
    const texts = document.createTreeWalker(line, NodeFilter.SHOW_TEXT);
    let rest = lines.at(-1).length;
    while (texts.nextNode()) {
      const { length } = texts.currentNode;
      if (length > 0 && rest <= length) {
        const range = new Range();
        range.setStart(texts.currentNode, rest);
        return range.getBoundingClientRect();
      }
      rest -= length;
    }
    return line.getBoundingClientRect();
  }
}

function offerView({ text, help }) {
  return [h("code", text), help && h("small.muted", help)];
}
