"""How a spaCy Doc holds words, for the tokenizer and the layers alike."""
