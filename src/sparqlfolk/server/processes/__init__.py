"""Starting, feeding, watching and killing the worker processes. All runs on one event loop."""
