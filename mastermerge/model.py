"""What all settings and rules have in common."""

from pydantic import BaseModel, ConfigDict


class Model(BaseModel):
    """A section of the configuration or of a profile. An unknown key is a mistake, never ignored."""

    model_config = ConfigDict(extra="forbid", frozen=True, populate_by_name=True, defer_build=True)
