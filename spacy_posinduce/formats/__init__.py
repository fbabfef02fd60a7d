"""Readers and writers: one way to decode a file, one way to write it atomically."""
