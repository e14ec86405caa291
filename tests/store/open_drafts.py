"""Drafts that stop just before their commit, so that a test can choose what happens meanwhile."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

from mastermerge.store import drafts
from tests.service.servers import wait_for


class OpenDraft:
    def __init__(self):
        self.written, self.may_commit = threading.Event(), threading.Event()
        self.future = None

    def commit(self):
        self.may_commit.set()
        return self.future.result(timeout=120)


@contextmanager
def opening_drafts(monkeypatch):
    """Yields a function that calls another in a thread, and returns when that has written its first draft."""
    own, opened, wait_for_turn = threading.local(), [], drafts.wait_for_turn

    def stop_first(*arguments):
        if draft := getattr(own, "draft", None):
            draft.written.set()
            draft.may_commit.wait()
        wait_for_turn(*arguments)

    def open_draft(function, *arguments):
        def run():
            own.draft = draft
            return function(*arguments)

        opened.append(draft := OpenDraft())
        draft.future = threads.submit(run)
        wait_for(lambda: draft.written.is_set() or draft.future.done(), "the draft to be written", pause=0.005)
        assert draft.written.is_set(), f"It was no draft, and gave {draft.future.result()}."
        return draft

    monkeypatch.setattr(drafts, "wait_for_turn", stop_first)
    with ThreadPoolExecutor(8) as threads:
        try:
            yield open_draft
        finally:
            for draft in opened:
                draft.may_commit.set()
