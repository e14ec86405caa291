"""The settings of the web server and the console."""

import re
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field, SecretStr

from mastermerge.config.section import Section

_SHORTEST_SECRET = 32


def _listed(value: Any) -> Any:
    return value.replace(",", " ").split() if isinstance(value, str) else value


def _host(value: str) -> str:
    found = re.fullmatch(r"(\*|(?:\*\.)?[\w.-]+|\[[0-9a-f:.]+\])(?::\d+)?", value.lower())
    if not found:
        raise ValueError(f"should be a host's name, such as catalogue.example.org or *.example.org, not {value!r}")
    return found[1]


def _secret(value: SecretStr) -> SecretStr:
    if 0 < len(value.get_secret_value()) < _SHORTEST_SECRET:
        raise ValueError(f"should have at least {_SHORTEST_SECRET} characters; leave it out to have one made")
    return value


class WebSettings(Section):
    open_reading: bool = True
    allowed_hosts: Annotated[tuple[Annotated[str, AfterValidator(_host)], ...], BeforeValidator(_listed)] = ()
    secret: Annotated[SecretStr, AfterValidator(_secret)] | None = None
    session_hours: float = Field(default=12, gt=0, le=24 * 365)
