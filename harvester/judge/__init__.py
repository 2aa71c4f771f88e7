"""Judge: from stored facts to words, each with its base, its score and its reason. It never sees a page."""
