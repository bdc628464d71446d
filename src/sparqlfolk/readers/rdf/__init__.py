"""RDF syntaxes. Oxigraph parses them all; what it refuses is mended and given to it again."""
