"""Arrays in, arrays out: no RDF and no I/O."""
