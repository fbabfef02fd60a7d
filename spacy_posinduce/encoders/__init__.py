"""Pretrained encoders: their vectors, how well they know a language, and their guesses."""
