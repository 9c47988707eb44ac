"""Simulations that the docs quote. Each module has run(quick)."""
