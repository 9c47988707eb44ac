"""From what users bring (arrays, tables, dates, files) to series that the core takes."""
