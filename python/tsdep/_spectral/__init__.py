"""Spectra, their models, and Whittle fits."""
