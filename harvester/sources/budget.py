"""The `--max-pages` allowance of a session."""

from dataclasses import dataclass


@dataclass(slots=True)
class Budget:
    left: int | None = None

    @property
    def spent(self) -> bool:
        return self.left is not None and self.left <= 0

    def take(self, pages: int = 1) -> int:
        """Reserve up to that many pages before reading them, and say how many were granted."""
        if self.left is None:
            return pages
        granted = max(0, min(pages, self.left))
        self.left -= granted
        return granted

    def give_back(self, pages: int = 1) -> None:
        """Return what was reserved for pages that were not read after all."""
        if self.left is not None:
            self.left += pages
