"""The store as integer arrays, kept on disk and kept up to date."""
