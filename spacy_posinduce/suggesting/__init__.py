"""Choosing the words to label and the sentences to correct next."""
