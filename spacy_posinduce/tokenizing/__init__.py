"""Cutting text into tokens, words and sentences, by rule or as a treebank does."""
