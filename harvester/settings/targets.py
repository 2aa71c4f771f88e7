"""Which unknown forms a harvest looks for."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Targets:
    suffixes: tuple[str, ...]
    """A word with one of these has the profile's category, and a base of the profile's base category."""
    prefixes: tuple[str, ...] = ()
    everything: bool = False

    def in_any_category(self, form: str) -> bool:
        """Whether this lower-case form is sought whatever its ending, so that its lexeme has to be guessed."""
        return self.everything or form.startswith(self.prefixes)
