"""From the files that a user gives to one seed Lexicon."""
