"""Archives as a source: files, downloads and Common Crawl."""
