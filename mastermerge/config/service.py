"""The settings for running unattended."""

from mastermerge.model import Model


class IntakeSettings(Model):
    """How a source's records reach the service."""

    token: str | None = None


class ElasticsearchSettings(Model):
    url: str | None = None


class WorkerSettings(Model):
    broker: str | None = None


class DailySettings(Model):
    at: str = "02:00"
