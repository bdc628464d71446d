"""The server: its speed beside Oxigraph's, and what it survives."""
