"""Communities in a network of actors, and the tags that name them."""
