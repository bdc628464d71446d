"""Reading files in tests, and looking at the result through SPARQL."""

import io
from dataclasses import dataclass

from pyoxigraph import CanonicalizationAlgorithm, Dataset, RdfFormat, Store, parse, serialize

from sparqlfolk.readers import LoadOptions, LoadReport, read
from sparqlfolk.terms import PREFIXES

BASE = "urn:sparqlfolk:data:"

ASSIGNMENTS = """
SELECT ?user ?tag ?resource {
  ?post muto:hasCreator ?user ; muto:taggedResource ?resource ; muto:hasTag/muto:tagLabel ?tag
}"""


@dataclass
class Loaded:
    quads: set
    report: LoadReport

    def select(self, query):
        """The rows as tuples of text, with minted IRIs cut down to `kind/key`."""
        store = Store()
        store.extend(self.quads)
        rows = store.query(query, prefixes={**PREFIXES, "column": BASE + "column/"})
        return {tuple(term and term.value.removeprefix(BASE) for term in row) for row in rows}

    @property
    def assignments(self):
        return {
            (user.removeprefix("user/"), tag, resource.removeprefix("resource/"))
            for user, tag, resource in self.select(ASSIGNMENTS)
        }

    @property
    def tags(self):
        return {tag for _, tag, _ in self.assignments}

    @property
    def times(self):
        return {time for (time,) in self.select("SELECT ?time { [] dcterms:created ?time }")}

    def can_be_dumped(self):
        dump = serialize(self.quads, format=RdfFormat.N_QUADS)
        return set(parse(dump, RdfFormat.N_QUADS)) == self.quads


def load(*sources, **options):
    report = LoadReport()
    return Loaded(set(read(sources, LoadOptions(**options), report)), report)


def file(content, name="upload"):
    stream = io.BytesIO(content.encode() if isinstance(content, str) else content)
    stream.name = name
    return stream


def load_text(content, name="upload", **options):
    return load(file(content, name), **options)


def canonical(quads):
    """Quads with blank nodes named by their surroundings, so that isomorphic sets are equal."""
    dataset = Dataset(quads)
    dataset.canonicalize(CanonicalizationAlgorithm.UNSTABLE)
    return set(dataset)
