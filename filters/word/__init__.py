"""Word filters. Each looks at a word alone, whatever the page."""
