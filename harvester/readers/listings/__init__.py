"""Feeds and sitemaps, which list pages."""
