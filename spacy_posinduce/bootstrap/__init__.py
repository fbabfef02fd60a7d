"""Open-class tags from labelled suffix classes: Dasgupta and Ng 2007."""
