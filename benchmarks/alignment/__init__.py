"""Quality on the OAEI tracks, and speed and memory."""
