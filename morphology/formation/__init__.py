"""Word formation: from a derived word to its base."""
