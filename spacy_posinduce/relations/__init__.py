"""Relations between words that need no labels: vectors, affix rules and segmentation."""
