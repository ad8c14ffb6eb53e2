"""Whatever becomes of the copy, the answer is the work's."""

import os
import signal
import sys
import threading

import pytest

from rosterx._base import aside as module
from rosterx._base.aside import aside, copies_allowed

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Only Linux is forked")


def answer_of(work, wanted=True):
    with copies_allowed(), aside(work, wanted) as answer:
        return answer()


def test_a_copy_does_the_work_and_may_answer_at_length():
    process, text = answer_of(lambda: (os.getpid(), "x" * 10**6))
    assert process != os.getpid()
    assert text == "x" * 10**6


def test_no_copy_is_made_unless_allowed_and_wanted():
    assert answer_of(os.getpid, wanted=False) == os.getpid()
    with aside(os.getpid, wanted=True) as answer:
        assert answer() == os.getpid()


@pytest.mark.parametrize("mishap", [lambda: os.kill(os.getpid(), signal.SIGKILL), threading.Event().wait])
def test_a_copy_that_dies_or_hangs_is_done_without(monkeypatch, mishap):
    monkeypatch.setattr(module, "_PATIENCE_SECONDS", 0.1)
    original = os.getpid()
    assert answer_of(lambda: "here" if os.getpid() == original else mishap()) == "here"


def test_half_an_answer_is_not_taken(monkeypatch):
    dumps = module.pickle.dumps
    monkeypatch.setattr(module.pickle, "dumps", lambda *given: dumps(*given)[:-20])
    assert answer_of(lambda: [os.getpid()] * 100) == [os.getpid()] * 100


def test_an_error_is_raised_once_and_in_the_original(capfd):
    with pytest.raises(ZeroDivisionError):
        answer_of(lambda: 1 / 0)
    assert capfd.readouterr() == ("", "")


def test_without_room_for_a_copy_the_work_is_done_here(monkeypatch):
    def refuse():
        raise BlockingIOError

    monkeypatch.setattr(os, "fork", refuse)
    assert answer_of(os.getpid) == os.getpid()


def test_an_interruption_leaves_no_process_behind(monkeypatch):
    fork, made = os.fork, []
    monkeypatch.setattr(os, "fork", lambda: made.append(fork()) or made[0])
    with pytest.raises(KeyboardInterrupt), copies_allowed(), aside(threading.Event().wait, wanted=True):
        raise KeyboardInterrupt
    with pytest.raises(ProcessLookupError):
        os.kill(made[0], 0)
