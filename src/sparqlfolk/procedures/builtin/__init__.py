"""The built-in procedures. Each file holds the one that it is named after."""
