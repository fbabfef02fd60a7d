"""Dictionaries and analysers' output, read as seeds with lemmas."""
