"""Running text, in whatever file it comes."""
