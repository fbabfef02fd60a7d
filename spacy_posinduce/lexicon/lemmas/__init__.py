"""Lemmas: the given ones, and a ranker of edits for other words."""
