// What could be typed next: procedures, their inputs and choices, prefixes, variables, keywords.

import { examples, prefixes } from "../lib/shipped.js";
import { KEYWORDS, tokenize } from "./lexer.js";

const MOST_OFFERED = 60;
const TYPED_KINDS = ["name", "word", "keyword", "variable", "string"];
const KNOWN_NAMES = textsOf(tokenize(examples.map(({ text }) => text).join("\n")), "name").filter(
  (name) => !/^(folk|view):/.test(name),
);

/**
 * The offers `{ text, help, insert }` at a caret, and the `start` and `end` of what they replace.
 * An offer that `leadsOn` is followed by further ones. Unless `eager`, nothing is offered before a
 * first letter is typed.
 */
export function completions(source, caret, declared, eager) {
  const tokens = tokenize(source);
  const last = tokens.find(({ start, end }) => start < caret && caret <= end);
  const isTyping = TYPED_KINDS.includes(last?.kind);
  const start = isTyping ? last.start : caret;
  const typed = source.slice(start, caret);
  if (last?.kind === "comment" || (!isTyping && !eager)) return { offers: [] };
  const others = tokens.filter((token) => token !== last || !isTyping);
  const before = others.filter(({ kind, end }) => end <= start && !/space|comment/.test(kind));
  const fits = ({ text }) => text.toLowerCase().startsWith(typed.toLowerCase());
  const offers = candidates(typed, before, others, declared).filter(fits);
  // A word that is complete must not make Enter do anything but start a line.
  const isDone = !eager && offers.some(({ text }) => text.toLowerCase() === typed.toLowerCase());
  const end = last?.kind === "string" && !/^".*"$/.test(last.text) ? caret : last?.end;
  const shown = isDone || (!eager && typed === "a") ? [] : offers.slice(0, MOST_OFFERED);
  return { offers: shown, start, end: isTyping ? end : caret };
}

/** The declaration of the procedure in whose SERVICE block some tokens end. */
function procedureAround(tokens, { procedures }) {
  const open = [];
  tokens.forEach(({ text }, at) => {
    if (text === "{") open.push(tokens[at - 1]?.text);
    if (text === "}") open.pop();
  });
  return procedures.find(({ name }) => open.includes(`folk:${name}`));
}

function candidates(typed, before, tokens, declared) {
  const previous = before.at(-1)?.text ?? "";
  const procedure = procedureAround(before, declared);
  const choices = procedure?.inputs.find(({ name }) => previous === `folk:${name}`)?.choices ?? [];
  if (/^[?$]/.test(typed)) return textsOf(tokens, "variable").map((text) => ({ text }));
  if (/^["']/.test(typed) || choices.length) return choices.map((each) => ({ text: `"${each}"` }));
  if (/^(SERVICE|SILENT)$/i.test(previous)) return declared.procedures.map(asProcedure);
  if (/^PREFIX$/i.test(previous)) return Object.entries(prefixes).map(asDeclaration);
  const own = procedure ? membersOf(procedure) : declared.functions.map(asFunction);
  const names = [...new Set([...textsOf(tokens, "name"), ...KNOWN_NAMES])].sort();
  const others = names.filter((name) => !/^folk:|:$/.test(name)).map((text) => ({ text }));
  if (typed.includes(":")) return [...own, ...others];
  const known = Object.entries({ ...prefixes, ...declaredPrefixes(before) }).map(asPrefix);
  return [...(procedure ? own : []), ...known, ...KEYWORDS.map((text) => ({ text }))];
}

function membersOf({ inputs, outputs }) {
  const input = ({ name, help, choices }) => ({
    text: `folk:${name}`,
    insert: `folk:${name} `,
    help: `Input. ${help}`,
    leadsOn: choices.length > 0,
  });
  const output = ({ name, help }) => ({
    text: `folk:${name}`,
    insert: `folk:${name} ?${name}`,
    help: `Output. ${help}`,
  });
  return [...inputs.map(input), ...outputs.map(output)];
}

function declaredPrefixes(tokens) {
  const declarations = tokens
    .map((token, at) => tokens.slice(at, at + 3).map(({ text }) => text))
    .filter((words) => words.length === 3 && /^PREFIX$/i.test(words[0]));
  return Object.fromEntries(declarations.map(([, name, iri]) => [name.slice(0, -1), iri]));
}

function asProcedure({ name, summary }) {
  return { text: `folk:${name}`, help: summary };
}

function asFunction({ name, usage, summary }) {
  return { text: `folk:${name}`, insert: `folk:${name}(`, help: `${summary} ${usage}` };
}

function asPrefix([prefix, namespace]) {
  return { text: `${prefix}:`, help: namespace, leadsOn: true };
}

function asDeclaration([prefix, namespace]) {
  return { text: `${prefix}:`, insert: `${prefix}: <${namespace}>`, help: namespace };
}

function textsOf(tokens, wanted) {
  return [...new Set(tokens.filter(({ kind }) => kind === wanted).map(({ text }) => text))];
}
