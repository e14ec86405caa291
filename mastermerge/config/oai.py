"""The settings for harvesting and serving OAI-PMH."""

from mastermerge.config.section import Section


class HarvestSettings(Section):
    url: str


class OaiSettings(Section):
    repository_name: str = "mastermerge"
