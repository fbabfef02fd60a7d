"""Bytes and cells: one way to decode a file, one way to write it, and the containers we use."""
