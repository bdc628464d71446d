// SPARQL as tokens, for colouring and completing. It takes any text, however unfinished.

export const KEYWORDS = `
  SELECT CONSTRUCT DESCRIBE ASK WHERE FROM NAMED PREFIX BASE DISTINCT REDUCED AS SERVICE SILENT
  GRAPH OPTIONAL UNION MINUS LATERAL FILTER BIND VALUES UNDEF NOT IN EXISTS GROUP BY HAVING ORDER
  ASC DESC LIMIT OFFSET INSERT DELETE DATA WITH USING LOAD INTO CLEAR DROP CREATE ADD MOVE COPY TO
  DEFAULT ALL COUNT SUM MIN MAX AVG SAMPLE GROUP_CONCAT SEPARATOR BOUND IF COALESCE STR LANG
  LANGMATCHES DATATYPE IRI URI BNODE SAMETERM ISIRI ISURI ISBLANK ISLITERAL ISNUMERIC REGEX REPLACE
  CONCAT CONTAINS SUBSTR STRLEN STRSTARTS STRENDS STRBEFORE STRAFTER STRLANG STRDT UCASE LCASE
  ENCODE_FOR_URI ABS CEIL FLOOR ROUND RAND NOW YEAR MONTH DAY HOURS MINUTES SECONDS TIMEZONE TZ
  UUID STRUUID MD5 SHA1 SHA256 SHA384 SHA512`.match(/\w+/g);

const UPDATES = "INSERT DELETE WITH LOAD CLEAR DROP CREATE ADD MOVE COPY".split(" ");
const FORMS = ["SELECT", "CONSTRUCT", "DESCRIBE", "ASK", ...UPDATES];
const IS_KEYWORD = new Set([...KEYWORDS, "A", "TRUE", "FALSE"]);

const PATTERNS = {
  space: /\s+/,
  comment: /#.*/,
  string:
    /"""(?:\\[^]|[^\\])*?"""|'''(?:\\[^]|[^\\])*?'''|"(?:\\.|[^"\\\n])*"?|'(?:\\.|[^'\\\n])*'?/,
  iri: /<[^\s<>"{}|^`]*>/,
  variable: /[?$][\p{L}\p{N}_]*/u,
  name: /(?:[\p{L}_][\p{L}\p{N}_-]{0,99})?:(?:[\p{L}\p{N}_:%-]|\\.|\.(?=[\p{L}\p{N}_]))*/u,
  number: /\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/,
  word: /@?[\p{L}_][\p{L}\p{N}_]*/u,
  mark: /[^]/,
};
const KINDS = Object.keys(PATTERNS);
const TOKEN = new RegExp(KINDS.map((kind) => `(${PATTERNS[kind].source})`).join("|"), "gu");

/** Tokens `{ kind, text, start, end }` that together are the whole text. */
export function tokenize(source) {
  return [...source.matchAll(TOKEN)].map((found) => {
    const [text, ...groups] = found;
    const kind = KINDS[groups.findIndex(Boolean)];
    const isKeyword = kind === "word" && IS_KEYWORD.has(text.toUpperCase());
    const start = found.index;
    return { kind: isKeyword ? "keyword" : kind, text, start, end: start + text.length };
  });
}

export function isUpdate(source) {
  const words = tokenize(source).map(({ kind, text }) => kind === "keyword" && text.toUpperCase());
  return UPDATES.includes(words.find((word) => FORMS.includes(word)));
}
