"""Scan files and archives on a Dask cluster. The coordinator keeps the queue and the database."""
