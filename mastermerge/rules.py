"""The configuration, compiled: the pure steps from a delivered record to its master.

Each step is compiled, and its libraries imported, on first use, since most commands need only some.
"""

import json
from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from mastermerge.config.load import Config
from mastermerge.config.settings import SourceRules, SourceSettings
from mastermerge.indices.values import IndexSet
from mastermerge.marc.record import Fields, Record
from mastermerge.matching.verdict import NEVER_MERGE, OWN_SOURCE, Outcome, Verdict

if TYPE_CHECKING:
    from mastermerge.masters.builder import MasterBuilder
    from mastermerge.masters.privacy import Privacy
    from mastermerge.matching.matcher import Matcher
    from mastermerge.reading.decoder import Decoder
    from mastermerge.works.keys import WorkKeys

# Raise this with any change to the code that alters descriptions, verdicts or masters: stores then ask for a remerge.
RULES_VERSION = 2


class Rules:
    def __init__(self, config: Config) -> None:
        self.config = config
        self.profile = config.profile
        self._sources: dict[str, SourceSettings] = {}
        self._decoders: dict[tuple[str, str | None], Decoder] = {}

    @cached_property
    def matcher(self) -> "Matcher":
        from mastermerge.matching.matcher import Matcher

        return Matcher(self.profile)

    @cached_property
    def builder(self) -> "MasterBuilder":
        from mastermerge.masters.builder import MasterBuilder

        return MasterBuilder(self.profile, self.config.settings.organisation)

    @cached_property
    def work_keys(self) -> "WorkKeys":
        from mastermerge.works.keys import WorkKeys

        return WorkKeys(self.profile.works)

    @cached_property
    def _privacy(self) -> "Privacy":
        from mastermerge.masters.privacy import Privacy

        return Privacy(self.profile.private)

    def public(self, record: Record, source: str) -> Record:
        """A library's record without its private fields and subfields."""
        return self._privacy.of_source(source, frozenset(self.source(source).holdings_tags)).public_record(record)

    @cached_property
    def privacy_text(self) -> bytes:
        """Everything in the configuration that bears on what is private."""
        tags = {name: own.holdings_tags for name, own in self.config.settings.sources.items() if own.holdings_tags}
        return json.dumps([self.config.profile_data.get("private"), tags], sort_keys=True).encode()

    def source(self, name: str) -> SourceSettings:
        if name not in self._sources:
            self._sources[name] = self.config.settings.source(name)
        return self._sources[name]

    def decoder(self, source: str, encoding: str | None = None) -> "Decoder":
        """`encoding` is one given with a delivery, which outranks the source's setting."""
        if (source, encoding) not in self._decoders:
            from mastermerge.reading.decoder import Decoder

            settings = self.source(source)
            if encoding:
                settings = settings.model_copy(update={"encoding": encoding})
            self._decoders[source, encoding] = Decoder(settings)
        return self._decoders[source, encoding]

    @cached_property
    def profile_text(self) -> bytes:
        """Everything in the profile that bears on a result."""
        rules = {name: section for name, section in self.config.profile_data.items() if name != "description"}
        return json.dumps([RULES_VERSION, rules], default=str).encode()

    def text_for(self, source: str) -> bytes:
        """Everything in the configuration that bears on the masters of a source's records."""
        own = self.source(source).model_dump(mode="json", include=set(SourceRules.model_fields), exclude_defaults=True)
        return self.profile_text + json.dumps([self.config.settings.organisation, own], sort_keys=True).encode()

    def describe(self, record: Record, source: str, record_id: str) -> IndexSet:
        return self.describe_all([(record.by_tag(), source, record_id)])[0]

    def describe_all(self, named: Sequence[tuple[Fields, str, str]]) -> list[IndexSet]:
        described = self.matcher.describe_all(named)
        for place, (_, source, record_id) in enumerate(named):
            settings = self.source(source)
            if settings.never_merge:
                described[place] = {NEVER_MERGE: (source, record_id)}
            elif not settings.merge_own_records:
                described[place][OWN_SOURCE] = (source,)
        return described

    def keys(self, description: IndexSet) -> list[tuple[str, str]]:
        return [] if NEVER_MERGE in description else self.matcher.keys(description)

    def evaluate(self, a: IndexSet, b: IndexSet, proposed_by: str | None = None) -> Outcome:
        if NEVER_MERGE in a or NEVER_MERGE in b:
            return Outcome(Verdict.DISTINCT, 0.0, NEVER_MERGE)
        outcome = self.matcher.evaluate(a, b, proposed_by)
        if OWN_SOURCE in a and not outcome.veto and a[OWN_SOURCE] == b.get(OWN_SOURCE):
            return Outcome(Verdict.DISTINCT, outcome.score, OWN_SOURCE)
        return outcome
