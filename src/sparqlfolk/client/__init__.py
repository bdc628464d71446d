"""The command line's side of a server: a URL as a store, and pushing to a central one."""
