"""Screening: one test for many pairs of series."""
