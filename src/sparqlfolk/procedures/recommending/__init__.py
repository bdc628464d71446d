"""The parts of `recommend`: what is asked, what is known, and the methods that join the two."""
