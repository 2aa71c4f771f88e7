"""HTML, which Lexbor parses as a browser does."""
