"""One idea of a time axis, for files and Python objects alike.

An axis is a pandas index with an entry for each row, in the rows' own order: periods for years,
quarters and months, stamps for days and moments, durations for times of day, and plain numbers
for a count that fixes the order and nothing else.
"""
