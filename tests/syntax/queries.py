"""Random valid SPARQL as lists of tokens, full of terms that look like syntax."""

from itertools import pairwise

PROLOGUE = "PREFIX : <urn:e:> PREFIX é.x: <urn:f:> PREFIX service: <urn:g:> "
TRAPS = ["#", "{", "}", "(", "<", ">", "'", '"', "\\", "\n", " ", "é", "SERVICE <urn:x> {", "load"]

_GAPS = ["", "", "", "", " ", "\r\n", "#'{ SERVICE <\n", '#"\r']
# The first two rules of a symbol do not lead back to it.
_RULES = {
    "Iri": [
        *("<urn:a#b>", "<urn:a'((>", "<urn:service>", ":", ":a.b", ":1", ":a:b", ":%41"),
        *(r":a\#\'", "é.x:service", "service:load"),
    ],
    "Variable": ["?a", "$b", "?service", "?1é"],
    "Constant": [
        *("Iri", "String", "String @en-US", "String @ar--rtl", "String ^^ Iri"),
        *("1", "1.5", ".5", "1e3", "1.E-3", "true"),
    ],
    "Term": ["Constant", "Variable"],
    "Operator": ["<", ">", "<=", ">=", "&&", "||", "*"],
    "Expression": [
        "Term",
        "<<( Iri Iri Iri )>>",
        "( Expression Operator Expression )",
        "( Term < Variable && Variable > Expression )",
        "STR ( Expression )",
        "( Expression IN ( Iri , Expression ) )",
        "EXISTS { Group }",
    ],
    "Group": [
        "Term Iri Term .",
        "[ a Term ] Iri ( Term Iri ) .",
        "Variable ( Iri | Iri ) * Iri .",
        "<< Variable Iri Iri >> Iri Term {| Iri Iri |} .",
        "FILTER ( Expression )",
        "FILTER STR ( Expression )",
        "FILTER Iri ( Expression )",
        "FILTER NOT EXISTS { Group }",
        "{ BIND ( Expression AS ?new ) }",
        "VALUES ( ?a ?b ) { ( Constant Iri ) }",
        "OPTIONAL { Group }",
        "{ Group } UNION { Group }",
        "{ SELECT ( Expression AS ?new ) { } }",
        "{ SELECT * { Group } ORDER BY Variable ( Expression ) }",
        *["Group Group"] * 5,
    ],
}


def derived(rule, random, depth=0):
    """The tokens that a rule leads to."""
    tokens = []
    for symbol in rule.split():
        if symbol == "String":
            tokens.append(_string(random))
        elif symbol in _RULES:
            rules = _RULES[symbol][: 2 if depth > 4 else None]
            tokens += derived(random.choice(rules), random, depth + 1)
        else:
            tokens.append(symbol)
    return tokens


def _string(random):
    quote = random.choice(["'", '"', "'''", '"""'])
    text = "".join(random.choices(TRAPS, k=random.randrange(5)))
    text = text.replace("\\", "\\\\").replace(quote[0], "\\" + quote[0])
    return quote + (text if len(quote) == 3 else text.replace("\n", "\\n")) + quote


def typed(tokens, random):
    """The tokens with gaps between them, which are empty only where no two tokens would fuse."""
    text = tokens[0]
    for before, after in pairwise(tokens):
        is_apart = not {before, after}.isdisjoint(["(", ")", "{", "}", ",", "<", ">", "&&"])
        fuses = not is_apart or before[-1] + after[0] in ("<<", ">>", "{|", "|}", ")>", "<(")
        text += (random.choice(_GAPS) or " " * fuses) + after
    return text
