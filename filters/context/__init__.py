"""Context filters. Each looks at one occurrence in its page."""
