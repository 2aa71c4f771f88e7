"""Made-up pages, and a lexicon so small that its fan-out is a few dozen queries."""

VERBS = ["brosser", "coller", "dépanner", "déplier", "émietter", "filtrer", "gonfler", "horodater", "requêter"]
ENDINGS = {"er": "W", "e": "P3s", "ons": "P1p", "ez": "P2p", "ent": "P3p", "ait": "I3s", "era": "F3s", "é": "Kms"}
NOUNS = ["brossage", "collage", "dépannage", "dépliage", "étiquetage", "filtrage", "gonflage", "ménage"]


def lexicon_lines(nouns=()):
    for verb in VERBS:
        yield from (f"{verb[:-2]}{ending},{verb}.V:{tag}" for ending, tag in ENDINGS.items())
    for noun in [*NOUNS, *nouns]:
        yield from (f"{noun},.N:ms", f"{noun}s,{noun}.N:mp")


def using(noun):
    article = "L'" if noun[0] in "aeéiouh" else "Le "
    return (
        f"{article}{noun} de la base est plus lent que dans la version de l'an dernier, et nous ne savons pas pourquoi."
    )


def proving(noun, form):
    return f"{using(noun)} Il ne faut donc pas la {form} pendant que les autres sont en train de travailler."
