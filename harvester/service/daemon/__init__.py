"""The side of the service that harvests: sessions, their schedule, and its health."""
