"""Quality, speed and memory of communities, tri-concepts and tag relations."""
