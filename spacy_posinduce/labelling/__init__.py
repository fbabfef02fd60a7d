"""Help for a person who builds a seed: what to label next."""
