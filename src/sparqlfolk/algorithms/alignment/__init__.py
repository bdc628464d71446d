"""Ontology alignment: measures of similarity, and generators that turn them into mappings."""
