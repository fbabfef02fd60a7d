"""Support treebanks: grammar from other languages, learnt through UD's attributes alone."""
