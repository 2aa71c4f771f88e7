"""What every format does to its characters: references, repairs, and the marks that part words and blocks."""
