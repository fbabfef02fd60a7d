"""Other people's tags, as UD attributes or as a tagset of their own."""
