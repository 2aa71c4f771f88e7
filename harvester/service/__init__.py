"""`webaffix serve`: a daemon that harvests, and its API and pages."""
