"""The built-in functions. Each file holds the one that it is named after."""
