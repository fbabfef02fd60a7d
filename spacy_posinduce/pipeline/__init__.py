"""Our components and tokenizer. Importing `factories` must not load numba, scipy or matplotlib."""
