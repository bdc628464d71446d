"""The dataset: an Oxigraph store with a format version and a record of its revisions."""
