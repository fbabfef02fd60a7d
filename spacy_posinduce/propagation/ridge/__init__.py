"""The propagator for a small seed: ridge regression, and then messages about parts of speech."""
