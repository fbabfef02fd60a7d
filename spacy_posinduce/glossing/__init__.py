"""Cutting words into morphemes and glossing them, learnt from interlinear text."""
