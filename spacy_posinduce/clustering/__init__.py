"""Finding word classes without labels, by the methods `exchange`, `refined` and `prototypes`."""
