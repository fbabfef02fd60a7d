"""What users bring: text, annotated text and seeds, and the tags that those hold."""
