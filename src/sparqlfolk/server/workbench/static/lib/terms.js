// RDF terms: reading them from results, and writing them into queries.

import { prefixes } from "./shipped.js";

const IN_BRACKETS = /^<([A-Za-z][\w+.-]*:[^\0-\x20<>"{}|^`\\]*)>$/;
const NUMERIC = /^(decimal|double|float|long|int|short|byte|\w*[iI]nteger|unsigned\w+)$/;
const ESCAPED = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" };

export class Iri {
  constructor(value) {
    this.value = value;
  }

  toString() {
    return `<${this.value}>`;
  }

  /** With a predeclared prefix where one fits. */
  get short() {
    for (const [prefix, namespace] of Object.entries(prefixes)) {
      const local = this.value.slice(namespace.length);
      if (this.value.startsWith(namespace) && /^\w[\w-]*$/.test(local)) return `${prefix}:${local}`;
    }
    return String(this);
  }

  /** The last part, for reading. */
  get localName() {
    const end = this.value
      .replace(/[/#]+$/, "")
      .split(/[/#:]/)
      .at(-1)
      .replace(/(?<=[^_])_(?=[^_])/g, " ");
    try {
      return decodeURIComponent(end);
    } catch {
      return end;
    }
  }
}

export class Literal {
  constructor(value, datatype, language) {
    Object.assign(this, { value, datatype, language });
  }

  /** A number or a truth value as such, and anything else as a string. */
  get plain() {
    const type = this.datatype?.startsWith(prefixes.xsd) && this.datatype.split("#")[1];
    if (type === "boolean") return this.value === "true";
    const isNumber = NUMERIC.test(type) && /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(this.value);
    return isNumber ? Number(this.value) : this.value;
  }
}

/** A blank node or a triple term. A query cannot name it, so it is only shown. */
export class Unnamed {
  constructor(value) {
    this.value = value;
  }

  toString() {
    return this.value;
  }
}

/** The term that a cell of TSV results or a part of an N-Triples line writes. */
export function parseTerm(text) {
  if (text === "") return undefined;
  if (text.startsWith("<<") || text.startsWith("_:")) return new Unnamed(text);
  if (text.startsWith("<")) return new Iri(unescaped(text.slice(1, -1)));
  if (!text.startsWith('"')) return new Literal(text, prefixes.xsd + bareType(text));
  const end = text.lastIndexOf('"');
  const [, datatype, language] = text.slice(end + 1).match(/^(?:\^\^<(.*)>|@(.*))?$/s);
  return new Literal(unescaped(text.slice(1, end)), datatype, language);
}

/** An IRI if the text is one in angle brackets; else the text. */
export function fromText(text) {
  const found = IN_BRACKETS.exec(text);
  return found ? new Iri(found[1]) : text;
}

/** The IRI of a name with a predeclared prefix. */
export function expand(name) {
  const [, prefix, local] = name.match(/^([^:]*):?(.*)$/s);
  return new Iri(prefixes[prefix] + local);
}

/** A value as SPARQL writes it. Text is always quoted, so it cannot change a query. */
export function write(value) {
  if (value === undefined) return "UNDEF";
  if (value instanceof Iri && IN_BRACKETS.test(value)) return value.short;
  if (typeof value === "number" || typeof value === "boolean") return String(value);
  return JSON.stringify(String(value));
}

/** What an input takes for a node: its IRI, or if it has none, its label. */
export function asInput(node, label) {
  return node instanceof Iri ? node : label;
}

function bareType(text) {
  if (text === "true" || text === "false") return "boolean";
  if (/e/i.test(text)) return "double";
  return text.includes(".") ? "decimal" : "integer";
}

function unescaped(text) {
  return text.replace(/\\(u\w{4}|U\w{8}|.)/g, (_, code) =>
    code.length > 1 ? String.fromCodePoint(parseInt(code.slice(1), 16)) : (ESCAPED[code] ?? code),
  );
}
