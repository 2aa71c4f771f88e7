"""Corpora whose texts stand in markup or in columns: XML, one token a line, press exports."""
