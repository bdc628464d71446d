"""Projections from triples that are in memory, during a load or on a cluster, not in a store."""
