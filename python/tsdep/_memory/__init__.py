"""The memory parameter d: its estimates, and fractional differences."""
