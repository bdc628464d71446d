"""Files to quads: RDF in every syntax, tables, bookmarks and bibliographies."""

from sparqlfolk.readers.iris import DEFAULT_BASE, mint
from sparqlfolk.readers.options import LoadOptions
from sparqlfolk.readers.reading import read
from sparqlfolk.readers.report import LoadReport

__all__ = ["DEFAULT_BASE", "LoadOptions", "LoadReport", "mint", "read"]
