"""Rejection rates on bench.nulls. Each module has run(quick), built on bench.montecarlo."""
