"""Tokens, words and sentences, by rule or as in a treebank."""
