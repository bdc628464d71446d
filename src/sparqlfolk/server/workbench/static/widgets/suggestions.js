// The list that drops down from a field while one types, for the search box and the editor.

import { fill, h, uniqueId } from "../lib/dom.js";

export class Suggestions {
  #items = [];
  #at = 0;

  /** `view(item)` shows an item, and `choose(item)` is called with the one that is picked. */
  constructor(field, view, choose) {
    Object.assign(this, { field, view, choose });
    const attributes = {
      role: "listbox",
      "aria-label": "Suggestions",
      id: uniqueId(),
      hidden: true,
    };
    // The field keeps the focus while the list is clicked.
    this.element = h("ul.suggestions", { ...attributes, onmousedown: (e) => e.preventDefault() });
    field.setAttribute("aria-autocomplete", "list");
    field.setAttribute("aria-controls", this.element.id);
    field.addEventListener("blur", () => this.offer([]));
  }

  get isOpen() {
    return this.#items.length > 0;
  }

  offer(items) {
    const option = (item) => {
      const attributes = { role: "option", id: uniqueId(), onclick: () => this.#pick(item) };
      return h("li", attributes, this.view(item));
    };
    this.#items = items;
    fill(this.element, items.map(option));
    this.element.hidden = !this.isOpen;
    if (this.field.role === "combobox") this.field.ariaExpanded = String(this.isOpen);
    this.field.removeAttribute("aria-activedescendant");
    if (this.isOpen) this.#mark(0);
  }

  /** Act on a key, and say whether it was one for the list. */
  handle(event, pickers = ["Enter"]) {
    if (!this.isOpen || event.isComposing) return false;
    const step = { ArrowDown: 1, ArrowUp: this.#items.length - 1 }[event.key];
    if (step !== undefined) this.#mark((this.#at + step) % this.#items.length);
    else if (pickers.includes(event.key)) this.#pick(this.#items[this.#at]);
    else if (event.key === "Escape") this.offer([]);
    else return false;
    event.preventDefault();
    return true;
  }

  #mark(at) {
    const options = [...this.element.children];
    this.#at = at;
    options.forEach((option, number) => (option.ariaSelected = String(number === at)));
    this.field.setAttribute("aria-activedescendant", options[at].id);
    options[at].scrollIntoView({ block: "nearest" });
  }

  #pick(item) {
    this.offer([]);
    this.choose(item);
  }
}
