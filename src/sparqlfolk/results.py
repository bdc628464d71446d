"""What a query or a procedure returns."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, ClassVar

from pyoxigraph import (
    BlankNode,
    Literal,
    NamedNode,
    QueryBoolean,
    QueryResultsFormat,
    QuerySolutions,
    QueryTriples,
    RdfFormat,
    Triple,
    parse_query_results,
    serialize,
)

from sparqlfolk.errors import DataError, InputError
from sparqlfolk.terms import PREFIXES, Term, to_python, written

if TYPE_CHECKING:
    import rdflib

ROW_FORMATS = {
    "csv": QueryResultsFormat.CSV,
    "tsv": QueryResultsFormat.TSV,
    "json": QueryResultsFormat.JSON,
    "xml": QueryResultsFormat.XML,
}
TRIPLE_FORMATS = {
    "ttl": RdfFormat.TURTLE,
    "nt": RdfFormat.N_TRIPLES,
    "jsonld": RdfFormat.JSON_LD,
    "xml": RdfFormat.RDF_XML,
    "nq": RdfFormat.N_QUADS,
    "trig": RdfFormat.TRIG,
}


class Row(tuple[Any, ...]):
    """Terms by position or by name. An unbound one is None."""

    __slots__ = ()
    _positions: ClassVar[dict[str, int]] = {}

    def __getitem__(self, key: Any) -> Any:
        return super().__getitem__(self._positions[key] if isinstance(key, str) else key)

    def get(self, name: str, default: Any = None) -> Any:
        return self[name] if name in self._positions else default

    def keys(self) -> list[str]:
        return list(self._positions)


class Rows(list[Row]):
    """The rows of a SELECT or a procedure. `facts` describe the run, such as its `solver`."""

    def __init__(
        self,
        variables: Sequence[str],
        rows: Iterable[Iterable[Term | None]],
        facts: Mapping[str, Term] | None = None,
    ) -> None:
        positions = {name: at for at, name in enumerate(variables)}
        super().__init__(map(type("Row", (Row,), {"__slots__": (), "_positions": positions}), rows))
        self.variables = list(variables)
        self.facts = dict(facts or {})
        self.notices: list[str] = []

    def __reduce__(self) -> tuple[Any, ...]:
        return Rows, (self.variables, list(map(tuple, self)), self.facts), {"notices": self.notices}

    def to_pandas(self) -> Any:
        """A data frame of plain values: numbers, booleans, and strings for text and IRIs."""
        try:
            import pandas
        except ImportError:
            raise InputError("to_pandas needs pandas: pip install pandas") from None
        return pandas.DataFrame([list(map(to_python, row)) for row in self], columns=self.variables)

    def serialize(self, format: str = "csv") -> bytes:
        """In a W3C results format: csv, tsv, json or xml."""
        lines = [
            "\t".join(f"?{name}" for name in self.variables),
            *("\t".join("" if term is None else written(term) for term in row) for row in self),
        ]
        parsed = parse_query_results("\n".join([*lines, ""]), QueryResultsFormat.TSV)
        return parsed.serialize(format=format_for(format, ROW_FORMATS, "Rows")) or b""


class Triples(list[Triple]):
    """The triples of a CONSTRUCT or a DESCRIBE."""

    def __init__(self, triples: Iterable[Triple]) -> None:
        super().__init__(dict.fromkeys(triples))
        self.notices: list[str] = []

    def to_rdflib(self) -> "rdflib.Graph":
        import rdflib

        def converted(term: Term) -> Any:
            if isinstance(term, NamedNode):
                return rdflib.URIRef(term.value)
            if isinstance(term, BlankNode):
                return rdflib.BNode(term.value)
            if not isinstance(term, Literal):
                raise DataError(f"rdflib cannot hold the triple term {written(term)}.")
            plain = term.language or term.datatype.value == PREFIXES["xsd"] + "string"
            datatype = None if plain else term.datatype.value
            return rdflib.Literal(term.value, term.language, datatype, normalize=False)

        graph = rdflib.Graph()
        for prefix, namespace in self.prefixes().items():
            graph.bind(prefix, namespace)
        for triple in self:
            graph.add(tuple(map(converted, triple)))
        return graph

    def serialize(self, format: str = "ttl") -> bytes:
        """As ttl, nt, jsonld or xml."""
        syntax = format_for(format, TRIPLE_FORMATS, "Triples")
        return serialize(self, format=syntax, prefixes=self.prefixes()) or b""

    def prefixes(self) -> dict[str, str]:
        """Those that the triples use."""
        terms = {term for triple in self for term in triple}
        terms |= {term.datatype for term in terms if isinstance(term, Literal)}
        names = "\n".join(term.value for term in terms if isinstance(term, NamedNode))
        return {prefix: namespace for prefix, namespace in PREFIXES.items() if namespace in names}


Answer = QuerySolutions | QueryTriples | QueryBoolean
"""What Oxigraph answers: it streams, and belongs to the thread that asked."""


def collected(answer: Answer) -> Rows | Triples | bool:
    if isinstance(answer, QuerySolutions):
        return Rows([variable.value for variable in answer.variables], answer)
    return Triples(answer) if isinstance(answer, QueryTriples) else bool(answer)


def format_for(name: str, formats: Mapping[str, Any], what: str) -> Any:
    if name not in formats:
        raise InputError(f'{what} cannot be written as "{name}". Choose: {", ".join(formats)}.')
    return formats[name]


def serialize_boolean(answer: bool, format: str) -> bytes:
    """The answer to an ASK in a W3C results format."""
    parsed = parse_query_results(str(answer).lower(), QueryResultsFormat.TSV)
    return parsed.serialize(format=format_for(format, ROW_FORMATS, "A boolean")) or b""
