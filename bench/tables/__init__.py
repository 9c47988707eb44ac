"""The papers' tables. Each module has run(quick), built on bench.montecarlo."""
