"""The Lexicon: words, their readings, and storage."""
