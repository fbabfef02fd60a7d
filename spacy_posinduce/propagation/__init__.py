"""Growing a lexicon from a seed, by Faruqui et al.'s (2016) method or by learnt propagators."""
