"""Search engines, and the two jobs that use them: the fan-out and the confirmation."""
