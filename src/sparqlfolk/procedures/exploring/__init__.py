"""What the procedures for tag clouds, class search and word senses share."""
