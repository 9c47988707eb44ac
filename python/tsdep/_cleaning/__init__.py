"""Taking out of a series what the calendar, its own past and given series predict."""
