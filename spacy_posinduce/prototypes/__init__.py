"""Word classes with no seed: Abend et al. 2010, and its refinement."""
