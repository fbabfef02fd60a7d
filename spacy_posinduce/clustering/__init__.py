"""Word classes with no labels: exchange, refined and prototypes, under one `cluster`."""
