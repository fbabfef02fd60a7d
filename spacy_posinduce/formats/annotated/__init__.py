"""Treebanks and tagged text."""
