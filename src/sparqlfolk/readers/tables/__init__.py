"""Tables in any container, read as assignments, relations, labels or records."""
