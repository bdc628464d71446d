"""The SPARQL query that selects the instances of a context, without this package's help."""

import re
from collections.abc import Iterator, Sequence
from textwrap import indent

from pyoxigraph import DefaultGraph

from sparqlfolk.procedures.exploring.explorer import Condition, Explorer
from sparqlfolk.procedures.exploring.patterns import Patterns, fragment, group
from sparqlfolk.projections.source import Source
from sparqlfolk.syntax.lexer import Kind, tokenize
from sparqlfolk.syntax.text import Edit, Sparql
from sparqlfolk.terms import DEFAULT_GRAPH, PREFIXES, short


def query_for(explorer: Explorer, conditions: Sequence[Condition]) -> str:
    patterns = Patterns(explorer)
    parts = []
    if not any(wanted for _, wanted in conditions):
        parts += ["# every instance", _instances(patterns, patterns.everything())]
    for tag, wanted in sorted(conditions, key=lambda condition: not condition.wanted):
        name, found = " ".join(tag.description.key.split()), _instances(patterns, patterns.of(tag))
        parts += [f"# with {name}", found] if wanted else [f"# without {name}", f"MINUS {found}"]
    if patterns.has_aliases:
        parts += ["# one IRI for each instance", fragment("leader")]
    lines = ["SELECT DISTINCT ?instance", *_dataset(explorer.source), "WHERE {"]
    body = "\n".join([*lines, indent("\n".join(parts), "  "), "}\n"])
    used = {token.text.partition(":")[0] for token in tokenize(body) if token.kind is Kind.NAME}
    return "".join(f"PREFIX {prefix}: <{PREFIXES[prefix]}>\n" for prefix in sorted(used)) + body


def _instances(patterns: Patterns, nodes: str) -> str:
    """A group that binds `?instance`, and no other variable, once for each instance."""
    if patterns.has_aliases:
        nodes = f"{group(nodes) if 'UNION' in nodes else nodes}\n{fragment('same')}"
    else:
        query = Sparql(nodes)
        named = (token for token in query.tokens if token.text == "?node")
        nodes = query.edited(Edit(token.start, token.end, "?instance") for token in named)
    if re.fullmatch(r"\?instance \S+ [^?\s]+ \.", nodes):
        return group(nodes)
    return group(group(nodes, "SELECT DISTINCT ?instance WHERE "))


def _dataset(source: Source) -> Iterator[str]:
    """FROM clauses, unless all data is in the default graph."""
    named = [graph for graph in source.graphs if not isinstance(graph, DefaultGraph)]
    in_default = source.dataset.store.quads_for_pattern(None, None, None, DefaultGraph())
    if named and source.covers(DefaultGraph()) and any(in_default):
        named.insert(0, DEFAULT_GRAPH)
    return (f"FROM {short(graph)}" for graph in named)
