"""Beat's scheduler."""

from typing import Any

from celery import beat

from mastermerge.service.watcher import give_pulse


class Scheduler(beat.Scheduler):
    """It keeps no file: the store knows when the last run was."""

    max_interval = 20

    def tick(self, *arguments: Any, **options: Any) -> Any:
        give_pulse()
        return super().tick(*arguments, **options)
