"""Projections and algorithms on a Dask cluster, for data that one machine cannot hold.

The edges stay on the workers, one share each. The calling process holds a few numbers for each
user and tag, and steers the same loops, with the same kernels, as a local run.
"""
