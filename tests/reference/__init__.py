"""The papers' formulas, written literally and slowly, to test the fast code against."""
