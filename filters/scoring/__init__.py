"""From what the filters measured to the score of a word and of a pair."""
