"""The paradigm guesser: a lemma and a full table for a form that the lexicon lacks."""
