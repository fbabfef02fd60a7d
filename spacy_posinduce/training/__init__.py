"""From annotated sentences, a lexicon and plain text to a trained pipeline."""
