"""Verdicts: what the judge makes of the facts. All of them can be worked out again; reviews cannot, and stay."""
