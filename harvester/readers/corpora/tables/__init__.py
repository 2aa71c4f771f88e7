"""Tables and records, in which a row is a page."""
