"""Ranking, communities, alignment and exploration in SPARQL."""
