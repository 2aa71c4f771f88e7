"""Unsupervised segmentation of a word list into prefixes, bases and suffixes."""
