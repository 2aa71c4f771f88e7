"""The pure scan of a page, and the processes that run it."""
