"""thinc layers. Those that spaCy imports on start may not load numba or scipy eagerly."""
