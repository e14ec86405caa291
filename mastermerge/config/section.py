"""What the sections of config.yaml have in common."""

import re
from typing import Any

from pydantic import AfterValidator, ConfigDict, model_validator

from mastermerge.model import Model


class Section(Model):
    model_config = ConfigDict(coerce_numbers_to_str=True)

    @model_validator(mode="before")
    @classmethod
    def _blank_means_default(cls, data: Any) -> Any:
        """A section whose lines are all commented out is as good as absent."""
        if isinstance(data, dict):
            return {key: value for key, value in data.items() if value is not None or key not in cls.model_fields}
        return {} if data is None else data


def written_as(pattern: str, wanted: str) -> AfterValidator:
    def check(value: str) -> str:
        if not re.fullmatch(pattern, value):
            raise ValueError(f"should be {wanted}, not {value!r}")
        return value

    return AfterValidator(check)
