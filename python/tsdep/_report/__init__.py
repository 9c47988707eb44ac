"""analyze() and its report."""
