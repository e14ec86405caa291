"""The command line, with faults that files in the working folder switch on."""

import os
import signal

from mastermerge.cli import main
from mastermerge.engine.stages import build
from mastermerge.service import drop_folders


def prepare(context, items, sound=build.prepare):
    """A process dies when it builds master 2 while there is a file named poison."""
    if 2 in items and os.path.exists("poison"):
        os.kill(os.getpid(), signal.SIGKILL)
    return sound(context, items)


def commit(tx, built, sound=build.commit):
    """The whole worker freezes before its commit, if it finds a file named ice."""
    sound(tx, built)
    if os.path.exists("ice"):
        os.remove("ice")
        os.killpg(0, signal.SIGSTOP)


def receive(catalogue, source, content, name, terms, sound=drop_folders.receive):
    """A process dies when it reads a dropped file named poison.mrc."""
    if name == "poison.mrc":
        os.kill(os.getpid(), signal.SIGKILL)
    return sound(catalogue, source, content, name, terms)


if __name__ == "__main__":
    drop_folders.receive = receive
    build.prepare, build.commit = prepare, commit
    main()
