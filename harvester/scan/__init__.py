"""Observe: from a document to facts. It does no I/O, so it runs unchanged in a local process or on a cluster."""
