"""Benchmarks of the tag cloud, class search and word senses."""
