"""Just enough SPARQL syntax to find things in a text. Oxigraph's parser has the last word."""
