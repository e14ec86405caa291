"""The settings of a source that govern how its records are read."""

from mastermerge.model import Model


class ReadingSettings(Model):
    encoding: str | None = None
    id_field: str | None = None
    mapping: tuple[dict[str, str], ...] = ()
