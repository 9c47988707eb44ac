"""Results as text, HTML and pictures. Nothing here knows a result class of any topic."""
