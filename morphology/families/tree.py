"""Draw how a family was merged."""

from dataclasses import dataclass

from morphology.families.forest import Forest, Merge, Partition, Step
from morphology.segmentation.signatures import signature_of
from morphology.segmentation.spelling import fold


@dataclass(frozen=True, slots=True)
class _Node:
    label: str
    radical: str
    children: tuple["_Node", ...] = ()


def draw_tree(forest: Forest, word: str) -> list[str]:
    """The lines of a dendrogram, last merge first. Its leaves are the words of the family."""
    lines, pending = [], [(_root(forest, word), "", "")]
    while pending:
        node, branch, margin = pending.pop()
        lines.append(branch + node.label)
        if node.children:
            first, last = node.children
            pending += [(last, margin + "└─ ", margin + "   "), (first, margin + "├─ ", margin + "│  ")]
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
