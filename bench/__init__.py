"""Measurements of speed, of the size of the tests, and of the papers' tables."""
