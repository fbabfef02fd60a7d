"""Running a pipeline over text or CoNLL-U, and writing what it finds as CoNLL-U."""
