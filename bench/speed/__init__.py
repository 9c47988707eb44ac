"""Speed and memory beside peers. Each module has run(quick), built on bench.timing."""
