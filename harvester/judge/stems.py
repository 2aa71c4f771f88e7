"""Which forms must be judged together, because they may be one lexeme."""

from morphology.profile import Profile


def stem_of(form: str, profile: Profile) -> str:
    return form.rstrip(profile.plural)
