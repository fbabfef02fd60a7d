"""Treebanks as wholes: their files, splits, downloads and credits."""
