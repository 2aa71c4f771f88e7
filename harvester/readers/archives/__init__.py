"""Web archives and corpora, streamed in flat memory: WARC, WET, JSON Lines and long text files."""
