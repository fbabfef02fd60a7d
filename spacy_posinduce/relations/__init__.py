"""Relations between words that need no labels: clusters, vectors, affixes, segments."""
