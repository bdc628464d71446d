"""The HTTP server.

`web` speaks the protocols and evaluates nothing. It hands `jobs` to `processes`, which can be
killed: one writer that has the store open, and readers that open its checkpoints.
"""
