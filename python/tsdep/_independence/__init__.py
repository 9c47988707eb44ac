"""Tests of independence between two series, and their cross-correlation."""
