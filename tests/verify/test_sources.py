"""`verify` takes frames, series, paths and open files, and recordings of any of them."""

import collections
import gzip
import io
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from graygen import reference, verify

NUMBERS = [i ^ i >> 1 for i in range(8)]
TEXTS = [f"{number:03b}" for number in NUMBERS]
COUNTING = [f"{number:03b}" for number in range(8)]


@pytest.fixture(params=["pandas", "polars"])
def library(request):
    return pytest.importorskip(request.param)


def facts(report):
    return bool(report), report.count, report.k, report.radices


def bits(texts):
    return {f"b{i}": [int(text[i]) for text in texts] for i in range(3)}


@pytest.mark.parametrize(
    "columns",
    [
        bits,
        lambda texts: {"word": texts},
        lambda texts: {"word": [int(text, 2) for text in texts]},
        lambda texts: {"word": [hex(int(text, 2)) for text in texts]},
        lambda texts: {"word": [list(map(int, text)) for text in texts]},
        lambda texts: {"word": texts, "source": ["bench"] * 8},
        lambda texts: {name: list(map(bool, column)) for name, column in bits(texts).items()},
        lambda texts: {
            "size": [2**60 + int(text[0]) for text in texts],
            "rate": [int(text[1]) / 2 for text in texts],
            "mode": [["on", "off"][int(text[2])] for text in texts],
        },
    ],
)
def test_a_frame_is_read_by_rows(library, columns):
    assert facts(verify(library.DataFrame(columns(TEXTS)))) == (True, 8, 1, (2, 2, 2))
    report = verify(library.DataFrame(columns(TEXTS[:5] + TEXTS[:4:-1][1:] + TEXTS[:1])), 1)
    assert (bool(report), report.rank, report.count) == (False, 5, 8)


def test_a_series_holds_words(library):
    for right, wrong in (TEXTS, COUNTING), (NUMBERS, list(range(8))):
        assert facts(verify(library.Series(right))) == (True, 8, 1, (2, 2, 2))
        assert verify(library.Series(wrong)).rank == 2


def test_a_column_is_chosen_by_name_or_number(library):
    frame = library.DataFrame({"i": range(8), "binary": COUNTING, "gray": TEXTS, **bits(TEXTS)})
    for column in "gray", 3, ["b0", "b1", "b2"]:
        assert facts(verify(frame, column=column)) == (True, 8, 1, (2, 2, 2))
    assert verify(frame, column="binary").rank == verify(frame, column="i").rank == 2
    with pytest.raises(ValueError, match=r"1 i, 2 binary, 3 gray.*column=NUMBER"):
        verify(frame)
    with pytest.raises(ValueError, match="no one column 'grey'"):
        verify(frame, column="grey")


@pytest.mark.parametrize(
    ("columns", "message", "options"),
    [
        ({"a": ["red", "green", "blue"]}, "n=1", {"n": 1}),
        ({"a": range(8)}, "n=1", {"alphabet": 8}),
        ({"a": list(map(int, TEXTS))}, "leading zeros", {"n": 3, "pad": True}),
        ({"a": ["00", "01", None, "10"]}, "word 2 has no value", {}),
    ],
)
def test_an_unclear_lone_column_is_an_error_that_names_the_way_out(
    library, columns, message, options
):
    with pytest.raises(ValueError, match=message):
        verify(library.DataFrame(columns))
    assert not options or verify(library.DataFrame(columns), **options)


@pytest.mark.parametrize(
    ("columns", "column", "rank"),
    [
        ({"step": range(8), "code": COUNTING}, "code", 2),
        ({"step": range(8), "code": range(8)}, "code", 2),
        ({"time": np.arange(8) / 10, "a": [0] * 8, "b": [1] * 8}, ["a", "b"], 1),
        ({"time": range(8), "a": [0] * 8, "b": [1] * 8}, ["a", "b"], 1),
        ({"time": [9, 5, 3, 0], "a": [0] * 4, "b": [1] * 4}, ["a", "b"], 1),
        ({"time": [0, 5], "a": [0] * 2, "b": [1] * 2}, ["a", "b"], 1),
        ({"time": ["t0", "t1", "t2"], "a": [0] * 3, "b": [1] * 3}, ["a", "b"], 1),
        ({"i": range(8), **bits(TEXTS)}, ["b0", "b1", "b2"], None),
    ],
)
def test_a_column_that_counts_is_no_position(library, columns, column, rank):
    frame = library.DataFrame(columns)
    with pytest.raises(ValueError, match=r"as pools.*as column"):
        verify(frame)
    assert verify(frame, column=column).rank == rank


@pytest.mark.parametrize(
    "columns",
    [
        {"rate": [0.1, 0.2], "method": ["adam", "sgd"]},
        {"a": range(20), "b": ["x", "y"] * 10},
        {"a": ["0", "0", "#N/A", "#N/A"], "b": ["0", "1", "1", "0"]},
        {"a": ["0", "0", "x", "x"], "b": ["0", "1", "1", "0"]},
    ],
)
def test_pools_or_a_list_of_columns_settle_an_unclear_frame(library, columns):
    frame, listed = library.DataFrame(columns), verify(list(zip(*columns.values(), strict=True)))
    with pytest.raises(ValueError, match=r"as pools.*as column"):
        verify(frame)
    assert listed and facts(verify(frame, column=list(columns))) == facts(listed)
    assert facts(verify(frame, pools=map(dict.fromkeys, columns.values()))) == facts(listed)


@pytest.mark.parametrize("pool", [("x", None), (0.5, np.nan), ("x", "")])
def test_a_missing_value_is_a_letter_only_in_pools(library, pool):
    columns = {"a": [0, 1, 1, 0], "b": [pool[0], pool[0], pool[1], pool[1]]}
    frame = library.DataFrame(columns)
    for options in {}, {"column": ["a", "b"]}, {"relation": lambda a, b: True}:
        with pytest.raises(ValueError, match=r"word 2 has no value in the column 'b'.*pools"):
            verify(frame, **options)
    letters = frame["b"].to_list()[1:3]  # pandas turns None into NaN
    assert verify(frame, pools=[range(2), letters]).is_maximum
    assert verify(frame["b"][1:3], pools=[letters]).is_maximum


@pytest.mark.parametrize("letters", [" #", "0123456789abcdef", "\t\n"])
def test_a_list_settles_an_unclear_series(library, letters):
    n = 8 if len(letters) == 2 else 2
    series = library.Series(list(reference.cycle(n, 1, letters).strings()))
    with pytest.raises(ValueError, match=r"pass list\(series\)"):
        verify(series)
    assert facts(verify(list(series))) == (True, 256, 1, (len(letters),) * n)


@pytest.mark.parametrize("options", [{"column": "gray"}, {"numbered": True}])
def test_rows_that_are_numbered_out_of_order_are_refused_as_in_a_file(library, options):
    frame = library.DataFrame({"Step": [0, 2, 1, 3, 4, 5, 6, 7], "gray": TEXTS})
    with pytest.raises(ValueError, match="word 2 gives the Step 1 after 2"):
        verify(frame, **options)
    assert verify(frame["gray"])
    assert verify(library.DataFrame({"Pos.": NUMBERS, "gray": TEXTS}), **options)


def test_times_in_nanoseconds_stay_times():
    times = list(pd.to_datetime(["2020-01-01", "2021-01-01"]))
    frame = pd.DataFrame(list(reference.product("ab", times))).astype({1: "M8[ns]"})
    assert verify(frame, pools=["ab", times]).is_maximum


class Words:
    def __init__(self, words):
        self.words = words

    def __iter__(self):
        return iter(self.words)


@pytest.mark.parametrize("base", [list, tuple, collections.deque, Words])
@pytest.mark.parametrize("name", ["read", "dtype", "iloc", "null_count"])
def test_a_collection_with_a_member_of_a_file_or_a_frame_is_still_its_words(base, name):
    kind = type("Log", (base,), {name: lambda self: 1 / 0})
    assert facts(verify(kind(TEXTS))) == (True, 8, 1, (2, 2, 2))
    assert verify(kind(COUNTING)).rank == 2


@pytest.mark.parametrize("base", [object, Words])
def test_an_object_that_reads_so_many_bytes_is_a_file(base):
    stream = io.BytesIO("\n".join(["# a title", *TEXTS]).encode())
    kind = type(
        "Stream", (base,), {"__init__": lambda _: None, "read": lambda _, n: stream.read(n)}
    )
    assert facts(verify(kind())) == (True, 8, 1, (2, 2, 2))


def test_the_index_and_labels_of_pandas():
    frame = pd.DataFrame(np.array([range(8), NUMBERS]).T, index=[5] * 8)
    assert verify(frame, column=1) and not verify(frame, column=0)
    assert verify(pd.Series(TEXTS, dtype="category")) and verify(pd.Series(NUMBERS, dtype="Int64"))
    assert not verify(frame[:0])


@pytest.mark.parametrize(
    "opened",
    [
        lambda path: open(path),  # noqa: SIM115
        lambda path: open(path, "rb", buffering=0),  # noqa: SIM115
        lambda path: io.StringIO(path.read_text()),
        lambda path: gzip.open(io.BytesIO(gzip.compress(path.read_bytes())), "rt"),  # noqa: SIM115
    ],
)
def test_an_open_file_is_read_as_by_the_command(opened):
    Path("words").write_text("Gray code\n" + "\n".join(TEXTS))
    with opened(Path("words")) as file:
        report = verify(file)
        assert not file.closed
    assert facts(report) == (True, 8, 1, (2, 2, 2))
    assert report.notes[-1] == "read as words of 3 characters; inferred k=1 and the letters 0 1"


def test_a_path_takes_the_options_of_the_command():
    path = Path("words")
    path.write_text("".join(f"{i}\n" for i in range(8)))
    with pytest.raises(ValueError, match=r"format='int' for the first, or n=1 for the second"):
        verify(path)
    assert verify(path, format="int").rank == 2 and verify(path, n=1)
    path.write_text("0.1,on\n0.5,on\n0.5,off\n0.1,off\n")
    assert verify(path, pools=[[0.1, 0.5], ["on", "off"]]).is_maximum
    assert verify(path, pools=[[0.1, 0.7], ["on", "off"]]).rank == 1
    assert verify(path, relation=lambda a, b: a[0] == b[0] or a[1] == b[1])
    with tempfile.NamedTemporaryFile() as file:
        np.save(file, NUMBERS)
        file.seek(0)
        assert verify(file).is_maximum
    with pytest.raises(FileNotFoundError):
        verify(Path("nowhere"))
    with pytest.raises(TypeError, match=r"pathlib\.Path"):
        verify("words")


@pytest.mark.parametrize("options", [{"column": 1}, {"header": 1}, {"n": 3}, {"format": "json"}])
def test_a_list_takes_no_reading_option(options):
    with pytest.raises(ValueError, match=next(iter(options))):
        verify(TEXTS, **options)


@pytest.mark.parametrize("form", [list, np.array, pd.Series, lambda x: [f"{i:03b}" for i in x]])
def test_a_recording(form):
    walk = [NUMBERS[abs(i // 2 % 14 - 7)] for i in range(3000)]
    report = verify(form(walk), trace=True)
    assert (*facts(report), report.is_maximum) == (True, 3000, 1, (2, 2, 2), None)
    assert "trace=True" in verify(form(walk)).problem
    assert verify(form([*walk[:2000], walk[1999] ^ 3, *walk]), trace=True).rank == 2000
    assert verify(form(NUMBERS[::2]), trace=True).rank == 1
    assert verify(form(NUMBERS[::2]), 2, trace=True)


def test_a_recording_under_a_relation():
    assert verify([1, 1, 2, 1], relation=lambda a, b: abs(a - b) == 1, trace=True).count == 4
    assert verify([1, 1, 3], relation=lambda a, b: abs(a - b) == 1, trace=True).rank == 2


def test_a_number_and_its_string_in_one_position_are_pointed_out():
    words = [(0, 1), (0, "1"), (1, "1"), (1, 1)]
    for form in words, pd.DataFrame(words):
        assert "position 1 has both 1 and '1'" in verify(form).notes[0]
    assert verify(words, pools=[[0, 1], [1, "1"]]).notes == ()
    assert verify(words, alphabet=2).rank == 1


def test_a_series_of_structs_holds_words():
    polars = pytest.importorskip("polars")
    frame = polars.DataFrame({"a": [0, 0, 1, 1], "b": [0, 1, 1, 0]})
    assert verify(frame.to_struct()).radices == (2, 2)
    assert not verify(frame.sort("a", "b").to_struct())


def test_plain_words_that_may_be_meant_otherwise_get_a_note():
    assert "one position" in verify([["00"], ["01"], ["10"], ["11"]]).notes[0]
    assert "newline" in verify(["00\n", "01\n", "11\n", "10\n"]).notes[0]
