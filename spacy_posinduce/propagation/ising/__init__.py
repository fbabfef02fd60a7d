"""Faruqui, McDonald and Soricut 2016."""
