"""Quality, time and memory of `recommend`."""
