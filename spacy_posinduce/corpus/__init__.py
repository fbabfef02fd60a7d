"""Tokenising and counting: text becomes word and bigram counts."""
