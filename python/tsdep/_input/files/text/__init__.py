"""From the bytes of a delimited text file to its cells."""
