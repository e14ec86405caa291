"""The settings for harvesting and serving OAI-PMH."""

from mastermerge.model import Model


class HarvestSettings(Model):
    url: str


class OaiSettings(Model):
    repository_name: str = "mastermerge"
