"""A description as a page. All text is escaped, and every link leads to this server."""

import base64
import hashlib
from collections.abc import Iterable, Mapping, Sequence
from html import escape
from itertools import groupby
from typing import Any
from urllib.parse import quote

from pyoxigraph import BlankNode, Literal, NamedNode, Triple

from sparqlfolk.terms import iri, short, written

_STYLE = """
:root { color-scheme: light dark; font: 16px/1.5 system-ui, sans-serif }
body { max-width: 60rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere }
h1 { margin-bottom: 0 }
h2 { font-size: 1.1rem; margin-top: 2rem }
table { border-collapse: collapse; width: 100% }
th, td { border-top: 1px solid #8885; padding: .3rem .6rem .3rem 0; vertical-align: top }
th { font-weight: normal; text-align: left; width: 30% }
ul { list-style: none; margin: 0; padding: 0 }
li { white-space: pre-wrap }
small, code { opacity: .75 }
"""
_STYLE_HASH = base64.b64encode(hashlib.sha256(_STYLE.encode()).digest()).decode()
POLICY = f"default-src 'none'; style-src 'sha256-{_STYLE_HASH}'; frame-ancestors 'none'"

_PAGE = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>{style}</style>
</head>
<body>
<nav><a href="{root}/">sparqlfolk</a></nav>
<main>
<h1>{title}</h1>
<p><code>{name}</code></p>
{sections}
</main>
</body>
</html>
"""
_PLAIN = (iri("xsd:string"), iri("xsd:integer"), iri("xsd:double"), iri("xsd:decimal"))


def page(
    subject: NamedNode,
    triples: Sequence[Triple],
    labels: Mapping[Any, str],
    notices: Iterable[str],
    root: str,
) -> str:
    """`triples` are sorted. Those about the subject come first, then those that mention it."""
    writer = _Writer(labels, escape(root))
    own = [(t.predicate, t.object) for t in triples if t.subject == subject]
    others = [t for t in triples if t.subject != subject]
    mentions = [(t.predicate, t.subject) for t in others if t.object == subject]
    sections = [f'<p role="note">{escape(notice)}</p>' for notice in notices]
    sections.append(writer.table(own))
    if mentions:
        sections += [
            "<h2>Mentioned by</h2>",
            writer.table(sorted(mentions, key=lambda m: m[0].value)),
        ]
    for node, about in groupby((t for t in others if t.object != subject), lambda t: t.subject):
        anchor = f' id="{escape(node.value)}"' if isinstance(node, BlankNode) else ""
        sections.append(f"<h2{anchor}>{writer.term(node)}</h2>")
        sections.append(writer.table([(t.predicate, t.object) for t in about]))
    return _PAGE.format(
        title=escape(writer.name(subject)),
        name=escape(subject.value),
        root=escape(root),
        style=_STYLE,
        sections="\n".join(sections),
    )


class _Writer:
    def __init__(self, labels: Mapping[Any, str], root: str) -> None:
        self._labels = labels
        self._root = root

    def table(self, pairs: Sequence[tuple[NamedNode, Any]]) -> str:
        rows = []
        for predicate, group in groupby(pairs, lambda pair: pair[0]):
            items = "".join(f"<li>{self.term(value)}</li>" for _, value in group)
            rows.append(
                f'<tr><th scope="row">{self.term(predicate)}</th><td><ul>{items}</ul></td></tr>'
            )
        return "\n".join(["<table>", *rows, "</table>"]) if rows else ""

    def term(self, term: Any) -> str:
        if isinstance(term, NamedNode):
            target = f"{self._root}/describe?iri={quote(term.value, safe='')}"
            return f'<a href="{target}" title="{escape(term.value)}">{escape(self.name(term))}</a>'
        if isinstance(term, BlankNode):
            return f'<a href="#{escape(term.value)}">{escape(str(term))}</a>'
        if not isinstance(term, Literal):
            return escape(written(term))
        kind = term.language or ("" if term.datatype in _PLAIN else self.name(term.datatype))
        return escape(term.value) + (kind and f" <small>{escape(kind)}</small>")

    def name(self, node: NamedNode) -> str:
        return self._labels.get(node) or short(node).removeprefix("<").removesuffix(">")
