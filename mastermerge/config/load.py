"""Finding, reading and checking the configuration."""

import os
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from pydantic import BaseModel, ValidationError

from mastermerge.config import earlier_default
from mastermerge.config.document import Document, read_document
from mastermerge.config.id_tables import with_id_tables
from mastermerge.config.mistakes import located, mistakes_of
from mastermerge.config.profile import Profile, find_profile, flattened, is_shipped, layers
from mastermerge.config.settings import Settings
from mastermerge.config.softened_rules import overridden_rules
from mastermerge.errors import ConfigError
from mastermerge.indices.spec import unused_options
from mastermerge.matching.mistakes import profile_mistakes

M = TypeVar("M", bound=BaseModel)


@dataclass(frozen=True)
class Config:
    settings: Settings
    profile: Profile
    profile_data: dict[str, Any]
    """The profile as written, with all that it extends."""
    path: Path | None
    profile_path: Path
    """The file of the profile. If the configuration changes a profile, it is the file of that one."""
    changes_profile: bool
    notices: tuple[str, ...]
    """What the user should know about a configuration that is valid."""

    def resolve(self, path: str | Path) -> Path:
        """A path in the configuration is relative to the configuration file."""
        return (self.path.parent if self.path else Path()) / Path(path).expanduser()

    def store_location(self, given: str | None = None) -> str:
        chosen = given or os.environ.get("MASTERMERGE_DB")
        if chosen or "://" in self.settings.db or "db" not in self.settings.model_fields_set:
            return chosen or self.settings.db
        return str(self.resolve(self.settings.db))


def load_config(path: str | Path | None = None, profile: str | None = None) -> Config:
    """Read `path`, else MASTERMERGE_CONFIG, else config.yaml if there is one. `profile` overrules the file's."""
    named = path or os.environ.get("MASTERMERGE_CONFIG") or ("config.yaml" if Path("config.yaml").exists() else None)
    if not named:
        return config_from({}, profile)
    return _checked(read_document(Path(named)), profile, Path(named).absolute())


def config_from(data: dict[str, Any], profile: str | None = None) -> Config:
    """A configuration from data shaped like config.yaml."""
    return _checked(Document("config.yaml", data), profile, None)


def _checked(document: Document, profile_name: str | None, path: Path | None) -> Config:
    mistakes: list[str] = []
    settings = _validated(Settings, document.data, [document], mistakes)
    read = None
    try:
        read = _read_profile(layers(_chosen_profile(document, profile_name)))
        mistakes += read.mistakes
    except ConfigError as error:
        mistakes.append(str(error))
    if len(mistakes) == 1:
        raise ConfigError(f"{mistakes[0].rstrip('.')}.")
    if mistakes or not settings or not read or not read.profile:
        raise ConfigError("\n  ".join([f"The configuration has {len(mistakes)} mistakes:", *mistakes]))
    changes_profile = not profile_name and isinstance(document.data.get("profile"), dict)
    profile_path = Path(read.documents[-2 if changes_profile else -1].name).absolute()
    return Config(settings, read.profile, read.data, path, profile_path, changes_profile, tuple(read.notices))


class _ReadProfile(NamedTuple):
    documents: list[Document]
    data: dict[str, Any]
    profile: Profile | None
    mistakes: list[str]
    notices: list[str]


def _read_profile(documents: list[Document]) -> _ReadProfile:
    own = earlier_default.changes_to_default(documents)
    sign = earlier_default.sign_of_earlier_default(own)
    current = None if sign else _laid_together(documents)
    if current and current.mistakes and (mixed := earlier_default.mixed_passes(documents)):
        return current._replace(mistakes=[mixed])
    if current and not (own and current.mistakes):
        return current
    earlier = _laid_together(earlier_default.on_earlier_default(documents))
    if current and earlier.mistakes:
        return current
    earlier.notices.insert(0, earlier_default.notice(own, sign))
    return earlier


def _laid_together(documents: list[Document]) -> _ReadProfile:
    mistakes: list[str] = []
    data = with_id_tables(flattened(documents), documents, mistakes)
    profile = _validated(Profile, data, documents, mistakes)
    if profile:
        # The shipped files agree with themselves, so the place to mend is in the user's.
        own = [document for document in documents if not is_shipped(document)]
        mistakes += [located(place, message, own or documents) for place, message in profile_mistakes(profile)]
    notices: list[str] = []
    if profile and not mistakes and not is_shipped(documents[-1]):
        shipped = Profile.model_validate(flattened([document for document in documents if is_shipped(document)]))
        notices += [f"{documents[-1].name}: {warning}" for warning in overridden_rules(shipped, profile)]
        notices += [f"{documents[-1].name}: {warning}" for warning in unused_options(profile.indices)]
    return _ReadProfile(documents, data, profile, mistakes, notices)


def _chosen_profile(config: Document, name: str | None) -> Document:
    if name:
        return read_document(find_profile(name, Path()))
    chosen = config.data.get("profile") or "default"
    if isinstance(chosen, dict):
        inline = config.part("profile")
        return replace(inline, data={"extends": "default"} | inline.data)
    try:
        return read_document(find_profile(str(chosen), Path(config.name).parent))
    except ConfigError as error:
        raise ConfigError(located(("profile",), str(error), [config])) from error


def _validated(model: type[M], data: dict[str, Any], documents: list[Document], mistakes: list[str]) -> M | None:
    mistakes += [located(*mistake, [document]) for document in documents for mistake in document.mistakes]
    try:
        return model.model_validate(data)
    except ValidationError as error:
        mistakes += [located(*mistake, documents) for mistake in mistakes_of(error, model, data)]
        return None
