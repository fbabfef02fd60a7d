"""The thinc layers. Modules that spaCy imports at start-up must not import numba or scipy."""
