"""The propagator for a large seed: a network that passes messages over the word graph."""
