"""Interlinear glossed text: one model, and the formats that hold it."""
