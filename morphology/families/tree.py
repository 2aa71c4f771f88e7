"""Draw a family: how it was merged, or how its words derive from one another."""

from collections import defaultdict
from dataclasses import dataclass

from morphology.families.forest import Forest, Merge, Partition, Step
from morphology.segmentation.signatures import signature_of
from morphology.segmentation.spelling import fold


@dataclass(frozen=True, slots=True)
class _Node:
    label: str
    radical: str
    children: tuple["_Node", ...] = ()


@dataclass(frozen=True, slots=True)
class Derivative:
    lemma: str
    affix: str
    """What it adds to its base, if that is known."""
    forms: tuple[str, ...]
    """Those of the list. A lemma that has none only links the others."""
    derivatives: tuple["Derivative", ...]


def derivations(forest: Forest, word: str) -> Derivative:
    """The tree of a family that was found with a lexicon, from its root."""
    members, merges = set(forest.family(word).words), forest.merges(word)
    forms, links = defaultdict(list), defaultdict(list)
    for merge in merges:
        if merge.step is Step.INFLECTION:
            forms[merge.left].append(merge.right)
        else:
            links[merge.left].append((merge.right, merge.evidence))
    children = {merge.right for merge in merges}
    # A word with two confirmed bases has two roots above it. The second then hangs under the word.
    for merge in merges:
        if merge.step is not Step.INFLECTION:
            links[merge.right].append((merge.left, ""))

    def node(lemma: str, affix: str, parent: str) -> Derivative:
        below = (node(other, own, lemma) for other, own in sorted(links[lemma]) if other != parent)
        useful = tuple(one for one in below if one.forms or one.derivatives)
        return Derivative(lemma, affix, (*members.intersection([lemma]), *forms[lemma]), useful)

    root = min({merge.left for merge in merges} - children, key=lambda one: (len(one), one), default=min(members))
    return node(root, "", "")


def draw_derivations(forest: Forest, word: str) -> list[str]:
    def drawn(one: Derivative) -> _Node:
        others = ", ".join(form for form in one.forms if form != one.lemma)
        label = " ".join(filter(None, [one.lemma if one.forms else f"({one.lemma})", one.affix and f"[{one.affix}]"]))
        return _Node(f"{label}: {others}" if others else label, one.lemma, tuple(map(drawn, one.derivatives)))

    return _lines(drawn(derivations(forest, word)))


def draw_tree(forest: Forest, word: str) -> list[str]:
    """The lines of a dendrogram, last merge first. Its leaves are the words of the family."""
    return _lines(_root(forest, word))


def _lines(root: _Node) -> list[str]:
    lines, pending = [], [(root, "", "")]
    while pending:
        node, branch, margin = pending.pop()
        lines.append(branch + node.label)
        pending += [(last, margin + "└─ ", margin + "   ") for last in node.children[-1:]]
        pending += [(other, margin + "├─ ", margin + "│  ") for other in node.children[-2::-1]]
    return lines


def _root(forest: Forest, word: str) -> _Node:
    nodes = {member: _Node(member, member) for member in forest.family(word).words}
    partition = Partition()
    for merge in forest.merges(word):
        sides = [nodes.pop(partition.find(member)) for member in (merge.left, merge.right)]
        radical = forest.radical(side.radical for side in sides)
        first, last = sorted(sides, key=lambda side: side.radical != radical)
        partition.join(merge.left, merge.right)
        nodes[partition.find(merge.left)] = _Node(_label(merge, first.radical, last.radical), radical, (first, last))
    (root,) = nodes.values()
    return root


def _label(merge: Merge, first: str, last: str) -> str:
    evidence = merge.evidence
    if merge.step is Step.SIGNATURE:
        endings = signature_of(fold(first), fold(last))
        shared = len(first) - len(endings[0])
        evidence = f"({first[shared:] or 'ε'}, {last[shared:] or 'ε'})"
    score = "" if merge.score is None else f"{merge.score:.2f}"
    return f"[{' '.join(filter(None, (merge.step, evidence, score)))}]"
