"""URLs as a source: pages, the links between them, feeds and sitemaps."""
