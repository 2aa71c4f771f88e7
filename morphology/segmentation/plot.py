"""Draw the six curves of a word, and its cuts, as SVG."""

from collections.abc import Iterable, Iterator
from html import escape
from itertools import accumulate

from morphology.progress import Progress, silent
from morphology.segmentation.curves import Curves, curves_of
from morphology.segmentation.segments import Segmentation
from morphology.segmentation.spelling import distinct, lower, spelled_as
from morphology.segmentation.substrings import Substrings

LEFT, TOP, HEIGHT, LEGEND = 64, 64, 260, 190
BOTTOM = TOP + HEIGHT
# The Okabe-Ito colours, which colour-blind readers can tell apart.
COLOURS = ("#d55e00", "#e69f00", "#009e73", "#000000", "#56b4e9", "#0072b2")
CUT = 'stroke="#cc79a7" stroke-width="2" stroke-dasharray="5 4"'


def plot_word(segmentation: Segmentation, words: Iterable[str], progress: Progress = silent) -> str:
    """The curves of a word, over the words of a list, above its segments."""
    listed = spelled_as(lower, distinct([*words, segmentation.word]))
    return _plot(curves_of(lower(segmentation.word), Substrings(listed, progress)), segmentation)


def _plot(curves: Curves, segmentation: Segmentation) -> str:
    step = max(32, 420 // len(curves.word))
    places = [LEFT + step * place for place in range(len(curves.word) + 1)]
    width, height = places[-1] + LEGEND, BOTTOM + 84
    title = " + ".join(segmentation.segments)
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
            f'viewBox="0 0 {width} {height}" role="img" font-family="sans-serif" font-size="12">',
            f"<title>{escape(title)}</title>",
            f'<rect width="{width}" height="{height}" fill="white"/>',
            _text(LEFT, 28, title, "start", 'font-size="17" font-weight="bold"'),
            _text(LEFT, 48, "How well the substrings on each side of a place predict each other", "start"),
            *_axes(curves.word, places),
            *_curves(curves, places),
            *_segments(segmentation, places),
            "</svg>\n",
        ]
    )


def _axes(word: str, places: list[int]) -> Iterator[str]:
    for level in (0, 0.25, 0.5, 0.75, 1):
        yield f'<path d="M{LEFT} {_y(level)}H{places[-1]}" stroke="#ddd"/>'
        yield _text(LEFT - 8, _y(level) + 4, f"{level:g}", "end")
    yield _text(-_y(0.5), 18, "conditional probability", "middle", 'transform="rotate(-90)"')
    for letter, start, end in zip(word, places, places[1:], strict=False):
        yield _text((start + end) / 2, BOTTOM + 26, letter, "middle", 'font-size="18"')


def _curves(curves: Curves, places: list[int]) -> Iterator[str]:
    for cut in curves.cuts:
        yield f'<path class="cut" d="M{places[cut]} {TOP}V{BOTTOM + 30}" {CUT}/>'
    key = [("cut of the curves", CUT)]
    for (name, values), colour in zip(curves.values.items(), COLOURS, strict=True):
        points = " ".join(f"{x},{_y(value)}" for x, value in zip(places, values, strict=True))
        key.insert(-1, (name, f'stroke="{colour}" stroke-width="2"'))
        yield f'<polyline points="{points}" fill="none" stroke-linejoin="round" {key[-2][1]}/>'
    for row, (name, stroke) in enumerate(key):
        yield f'<path d="M{places[-1] + 20} {TOP + 22 * row}h24" {stroke}/>'
        yield _text(places[-1] + 52, TOP + 22 * row + 4, name, "start")


def _segments(segmentation: Segmentation, places: list[int]) -> Iterator[str]:
    ends = [0, *accumulate(map(len, segmentation.segments))]
    for number, segment in enumerate(segmentation.segments):
        start, end = places[ends[number]], places[ends[number + 1]]
        fill = "#ffe08a" if number == len(segmentation.prefixes) else "#e4e9f0"
        yield f'<rect x="{start + 1}" y="{BOTTOM + 42}" width="{end - start - 2}" height="26" rx="4" fill="{fill}"/>'
        yield _text((start + end) / 2, BOTTOM + 60, segment, "middle", 'font-size="14"')
    yield _text(places[-1] + 20, BOTTOM + 59, "segments, base in yellow", "start")


def _y(probability: float) -> float:
    return round(BOTTOM - HEIGHT * probability, 1)


def _text(x: float, y: float, content: str, anchor: str, style: str = "") -> str:
    return f'<text x="{x:g}" y="{y:g}" text-anchor="{anchor}" {style}>{escape(content)}</text>'
