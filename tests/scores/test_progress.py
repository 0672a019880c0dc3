"""A long call shows one progress bar, if a person would see it."""

import io
import sys

import pytest
from support import run_python

import graygen
from graygen import _progress


class Terminal(io.StringIO):
    def isatty(self):
        return True

    def seekable(self):
        return False


class Notebook(io.StringIO):
    __module__ = "ipykernel.iostream"


CALLS = [
    *(f"scores.{name}({{}})" for name in ("min", "max", "argmin", "argmax", "to_numpy")),
    *(f"scores.{name}(3, {{}})" for name in ("smallest", "largest")),
    *(f"scores.{name}(0, 4, {{}})" for name in ("count_between", "ranks_between")),
    "scores.histogram([0, 9], {})",
    "(scores != 4).sum({})",
    "((scores > 0) & (scores[:] < 4) & (words.scores([1, 1, 1]) > 5)).any({})",
]


@pytest.fixture
def bars(engine, monkeypatch):
    """Makes a call with this standard error, and gives the number of bars that it opened."""

    def run(call, stream, delay=0):
        opened, words = [], engine.cycle(3)

        def counted(**options):
            opened.append(options)
            return bar_class()(**options)

        with monkeypatch.context() as patch:
            patch.setattr(_progress, "_bar_class", lambda: counted)
            patch.setattr(_progress, "DELAY", delay)
            patch.setattr(sys, "stderr", stream)
            eval(call, {"words": words, "scores": words.scores([5, -2, 1])})
        assert bool(opened) == bool(stream and "words/s" in stream.getvalue())
        return len(opened)

    bar_class = _progress._bar_class
    return run


@pytest.mark.parametrize("call", CALLS)
def test_when_a_bar_shows(bars, call):
    assert bars(call.format(""), Terminal()) == bars(call.format("threads=2"), Notebook()) == 1
    assert bars(call.format(""), io.StringIO()) == bars(call.format(""), None) == 0
    assert bars(call.format(""), Terminal(), delay=600) == 0
    assert bars(call.format("progress=False"), Terminal()) == 0
    assert bars(call.format("progress=True"), io.StringIO(), delay=600) == 1


@pytest.mark.parametrize(
    "call", ["list(scores)", "scores[3]", "list(scores.chunks(2))", "scores.to_dask(2).compute()"]
)
def test_the_parts_of_a_longer_job_show_none(bars, call):
    assert bars(call, Terminal()) == 0


@pytest.mark.native
def test_a_call_that_would_take_years_shows_its_bar_on_the_way(monkeypatch):
    class Seen(Exception):
        pass

    class Watched(Terminal):
        def write(self, text):
            if "/4.61E" in text:  # of 2**62 words
                raise Seen

    monkeypatch.setattr(_progress, "DELAY", 0.1)
    monkeypatch.setattr(sys, "stderr", Watched())
    with pytest.raises(Seen):
        graygen.cycle(62).scores([1] * 62).histogram([0, 9])


def test_a_bar_leaves_nothing_behind_and_a_short_call_imports_none():
    code = """
        import multiprocessing, sys, threading, graygen
        scores = graygen.cycle(3).scores([1, 2, 3])
        scores.min()
        assert "tqdm" not in sys.modules
        scores.min(progress=True)
        multiprocessing.set_start_method("spawn")
        assert threading.active_count() == 1
    """
    assert "100%" in run_python(code).stderr
