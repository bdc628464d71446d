// A list of proposals to accept or reject, by keyboard or by button.

import { fill, h, hasModifier } from "../../lib/dom.js";
import { access, update } from "../../lib/endpoint.js";
import { whole } from "../../lib/format.js";
import { nothing } from "../../widgets/card.js";
import { button } from "../../widgets/controls.js";
import { pager } from "../../widgets/table.js";
import { toast } from "../../widgets/toast.js";
import { badge, meter, nodeLink } from "../../widgets/values.js";
import { deciding, relationName } from "./decisions.js";

const PAGE = 25;
const VERDICTS = { a: "confirmed", r: "rejected", u: "proposed" };
const STEPS = { j: 1, ArrowDown: 1, k: -1, ArrowUp: -1 };

export class Review {
  /** Resolves once every decision so far has been sent. They go one after the other. */
  saved = Promise.resolve();
  #element = h("div");
  #rows = [];
  #at = 0;
  #waiting = 0;
  #card;
  #onsaved;

  constructor(card, onsaved) {
    this.#card = card;
    this.#onsaved = onsaved;
    // The keys work from anywhere in the panel, so that nobody has to find the list first.
    const listener = (event) => {
      if (card.element.isConnected) this.#pressed(event);
      else removeEventListener("keydown", listener);
    };
    addEventListener("keydown", listener);
  }

  /** The decisions that are made here are noted in the rows' `status`. */
  show(rows) {
    if (rows !== this.#rows) this.#at = Math.max(rows.findIndex(isOpen), 0);
    this.#rows = rows;
    this.#card.related = rows.length
      ? { "Rejecting the first": deciding(rows[0], "rejected") }
      : {};
    this.#paint();
    return this.#element;
  }

  #paint() {
    const [rows, start] = [this.#rows, this.#at - (this.#at % PAGE)];
    const open = whole(rows.filter(isOpen).length);
    this.#card.note.textContent = rows.length ? `${open} of ${whole(rows.length)} to review` : "";
    if (!rows.length)
      return fill(this.#element, nothing("Nothing is proposed with these settings."));
    const items = rows.slice(start, start + PAGE).map((row, at) => this.#item(row, start + at));
    const turn = (offset) => this.#move(offset);
    fill(this.#element, keys(), h("ol.proposals", items), pager(start, PAGE, rows.length, turn));
  }

  #item(row, at) {
    const verdict = (label, status, icon) =>
      button(label, () => this.#decide(at, status), {
        icon,
        writes: true,
        tabindex: -1,
        class: status,
      });
    const buttons = isOpen(row)
      ? [verdict("Accept", "confirmed", "check"), verdict("Reject", "rejected", "close")]
      : [badge(row.status), verdict("Undo", "proposed", "undo")];
    const isCurrent = at === this.#at;
    const onclick = ({ target }) => target.closest("a, button") || this.#move(at);
    const end = (node, label) => h("span.end", nodeLink(node, label), h("small.iri", node.value));
    const item = h(
      "li",
      {
        tabindex: isCurrent ? 0 : -1,
        "aria-current": isCurrent && "true",
        "data-key": at,
        onclick,
      },
      end(row.subject, row.subjectLabel),
      h("span.relation", { title: row.predicate.short }, relationName(row.predicate)),
      end(row.object, row.objectLabel),
      h("span.confidence", meter(row.confidence), h("b.number", row.confidence.toFixed(2))),
      h("span.actions", buttons),
      row.evidence &&
        h("small.evidence", `Evidence for this ${row.kind ?? "pair"}: ${row.evidence}`),
    );
    item.dataset.status = row.status;
    if (!isCurrent) for (const link of item.querySelectorAll("a")) link.tabIndex = -1;
    return item;
  }

  #pressed(event) {
    const inList = event.target.closest(".proposals");
    const isTyping = event.target.closest("input:not([type=checkbox]), select, dialog");
    const isIdle = !this.#element.isConnected || !this.#rows.length || this.#card.element.ariaBusy;
    if (isTyping || isIdle || hasModifier(event) || (event.key.length > 1 && !inList)) return;
    if (event.key in STEPS) this.#move(this.#at + STEPS[event.key]);
    else if (event.key in VERDICTS) this.#decide(this.#at, VERDICTS[event.key]);
    else return;
    event.preventDefault();
  }

  #move(at) {
    this.#at = Math.min(Math.max(at, 0), this.#rows.length - 1);
    this.#paint();
    this.#element.querySelector("[aria-current]").focus();
  }

  /** The list moves on at once, and the row goes back if the server refuses. */
  #decide(at, status) {
    const row = this.#rows[at];
    if (access.readOnly) return toast("The server is read-only.", "error");
    row.stored ??= row.status;
    row.status = status;
    this.#move(status === "proposed" ? at : at + 1);
    this.#waiting++;
    this.saved = this.saved.then(() => this.#save(row, status));
  }

  async #save(row, status) {
    try {
      await update(deciding(row, status));
      row.stored = status;
    } catch (error) {
      row.status = row.stored;
      this.#paint();
      toast(error.message, "error");
    }
    if (--this.#waiting === 0) this.#onsaved();
  }
}

function isOpen({ status }) {
  return status === "proposed";
}

function keys() {
  const hint = (text, ...names) =>
    h(
      "span",
      names.map((name) => h("kbd", name)),
      ` ${text}`,
    );
  return h(
    "p.keys",
    hint("move", "j", "k"),
    hint("accepts", "a"),
    hint("rejects", "r"),
    hint("undoes", "u"),
  );
}
