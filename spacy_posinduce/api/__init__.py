"""The public functions: the door to the core for Python, and for the commands."""
