"""The settings for running unattended."""

from mastermerge.config.section import Section


class IntakeSettings(Section):
    """How a source's records reach the service."""

    token: str | None = None


class ElasticsearchSettings(Section):
    url: str | None = None


class WorkerSettings(Section):
    broker: str | None = None


class DailySettings(Section):
    at: str = "02:00"
