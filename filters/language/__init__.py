"""What the filters know of a language: its words, their frequencies and their spelling."""
