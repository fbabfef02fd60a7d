"""Word lists, sheets and dictionaries, read as entries of a lexicon."""
