"""Everything that spaCy imports. Nothing here may load numba, scipy or matplotlib eagerly."""
