"""Lexicons: their file formats, their compiled form and their inflection tables."""
