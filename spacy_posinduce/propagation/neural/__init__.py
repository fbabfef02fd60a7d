"""The default propagator: a network that passes messages over the word graph."""
