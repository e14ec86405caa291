"""The log of the commands that run unattended."""

import logging
import re
import time

_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f]")


class _Formatter(logging.Formatter):
    def formatMessage(self, record: logging.LogRecord) -> str:
        """A file's or a record's name must not forge a line of the log."""
        return _CONTROLS.sub(" ", super().formatMessage(record))


def log_to_stderr() -> None:
    formatter = _Formatter("%(asctime)s %(levelname)s [%(process)d] %(message)s", "%Y-%m-%dT%H:%M:%SZ")
    formatter.converter = time.gmtime
    handler = logging.StreamHandler()
    handler.setFormatter(formatter)
    logging.basicConfig(level=logging.WARNING, handlers=[handler])
    logging.getLogger("mastermerge").setLevel(logging.INFO)
    # The client logs a traceback for each failed request, which the finder then reports in one line.
    logging.getLogger("elastic_transport").setLevel(logging.ERROR)
