import csv
import json

from hypothesis import given, settings
from hypothesis import strategies as st

from harvester.reports.rows import cell, delimited_lines, json_lines

hostile = st.text(st.sampled_from("=+-@;,\"' \t\r\n\x1b\x85\u2028aé"), max_size=12)


@settings(derandomize=True, deadline=None)
@given(hostile, st.sampled_from(",\t"))
def test_a_value_stays_one_cell_and_is_never_a_formula(text, delimiter):
    _, line = delimited_lines([{"context": text, "n": -1}], ["context", "n"], delimiter)

    ((context, number),) = csv.reader(line.splitlines(), delimiter=delimiter)

    assert not context.lstrip().startswith(("=", "+", "-", "@"))
    assert not any(part.startswith(("=", "+", "-", "@")) for part in line.split(";"))
    assert context.replace("'", "") == cell(text).replace("'", "")
    assert number == "-1"


@settings(derandomize=True, deadline=None)
@given(hostile)
def test_json_lines_keep_text_exactly_on_one_line(text):
    (line,) = "".join(json_lines([{"context": text}])).splitlines()

    assert json.loads(line) == {"context": text}


def test_escape_sequences_do_not_reach_the_terminal():
    assert "\x1b" not in cell("\x1b[2Jrequêtage")
