"""Measure how much more a word belongs to another language than to this one."""

from filters.language.language import CURRENT, Language


def foreignness(word: str, language: Language) -> tuple[str, dict[str, float]]:
    """A word that both languages own, such as a learned term, is about as frequent in each."""
    abroad, here = language.foreign_zipf(word), language.own.zipf(word)
    lead = min(max(abroad - here, 0.0) / 1.5, 1.0)
    features = {"used-abroad": abroad / 3, "commoner-abroad": max(abroad - CURRENT, 0.0) * lead}
    return "a foreign word" if abroad >= CURRENT and lead >= 0.5 else "", features
