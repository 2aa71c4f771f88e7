"""Read: from bytes to documents. What a reader gives depends on the format alone."""
