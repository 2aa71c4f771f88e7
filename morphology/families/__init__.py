"""Unsupervised grouping of a word list into morphological families."""
