"""The command line. A command imports what it needs when it runs, so that the others and --help stay quick."""

import atexit
import errno
import gc
import os
import signal
import sys
from importlib import import_module

from mastermerge.errors import MastermergeError, ProgramFault, is_our_fault

# In the order of --help.
_MODULES = (
    "merge",
    "load",
    "delete",
    "deliveries",
    "source",
    "export",
    "show",
    "explain",
    "match",
    "status",
    "review",
    "decisions",
    "edit",
    "remerge",
    "verify",
    "retry",
    "rejects",
    "report",
    "compare",
    "train",
    "profiles",
    "harvest",
    "service",
    "serve",
    "db",
    "user",
    "examples",
)


def main() -> None:
    # Imports and batches make millions of objects but no cycles, so the garbage collector can run less often.
    gc.set_threshold(200_000, 20, 20)
    atexit.register(gc.freeze)
    from mastermerge.cli.app import app

    for module in _MODULES:
        import_module(f"mastermerge.cli.commands.{module}")
    for command in app.registered_commands:
        command.short_help = command.callback.__doc__  # Otherwise the list of commands shortens it.
    debug = "--debug" in sys.argv[1:]
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    # SIGTERM becomes an exception, so that half-written files are removed.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        app([argument for argument in sys.argv[1:] if argument != "--debug"], prog_name="mastermerge")
    except Exception as error:
        if debug:
            raise
        if isinstance(error, OSError) and error.errno == errno.EPIPE:
            os._exit(1)
        print(f"Error: {_message(error)}", file=sys.stderr)
        sys.exit(error.exit_code if isinstance(error, MastermergeError) else 1)


def _message(error: Exception) -> str:
    if isinstance(error, MastermergeError):
        return str(error)
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}." if error.filename else f"{error.strerror}."
    if is_our_fault(error):
        named = str(error) if isinstance(error, ProgramFault) else f"{type(error).__name__}: {error}"
        return (
            f"A fault in mastermerge stopped the work ({' '.join(named.split())}), and no record is to blame; "
            "run it again with --debug, and report the traceback."
        )
    return f"An unexpected {type(error).__name__} stopped mastermerge; run it again with --debug to see where."
