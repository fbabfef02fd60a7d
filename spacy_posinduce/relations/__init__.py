"""Relations between words that need no labels: vectors, affixes, segments."""
