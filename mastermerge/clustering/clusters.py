"""From the links in one neighbourhood to its clusters.

The result depends on the records' names, their index sets and the rulings. It never depends on the order of arrival,
or on an index set's number. No cluster holds a vetoed pair unless a cataloguer joined it, and none holds a split pair.

A neighbourhood is large if it has more different records than make a crowd. There each step looks at a few members and
links, and not at all. Only the vetoes are still checked for every pair.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping
from itertools import combinations

from mastermerge.clustering.components import Components
from mastermerge.clustering.forms import FormFinder
from mastermerge.clustering.joining import NO_RULINGS, Joining, Rulings
from mastermerge.clustering.pairs import Compare, Link, PairVerdicts
from mastermerge.clustering.parts import FEW, Parts
from mastermerge.matching.spec import Clustering
from mastermerge.matching.verdict import Verdict

FindForms = Callable[[Collection[int]], FormFinder]
"""It takes the index sets of a large neighbourhood."""

_RIVAL_EDITIONS = 3


def cluster(
    records: Mapping[str, int],
    links: Collection[Link],
    compare: Compare,
    rulings: Rulings = NO_RULINGS,
    settings: Clustering | None = None,
    find_forms: FindForms | None = None,
) -> list[list[str]]:
    """Cluster records, given as name and number of index set. The clusters and their members come sorted.

    Without `find_forms`, no neighbourhood counts as large.
    """
    if len(records) == 1 or (not any(rulings) and _all_agree(records, links, compare)):
        return [sorted(records)]
    clusters = [[name] for name in records if name in rulings.excluded]
    free = {name: records[name] for name in sorted(records) if name not in rulings.excluded}
    for own, own_links in _tied_together(free, links, compare, rulings):
        if len(own) == 1:
            clusters.append(list(own))
        else:
            clusters += _clusters(own, own_links, compare, rulings, settings or Clustering(), find_forms)
    return sorted(clusters)


def _tied_together(
    records: Mapping[str, int], links: Collection[Link], compare: Compare, rulings: Rulings
) -> Iterator[tuple[dict[str, int], list[Link]]]:
    """The caller may have added records that only shared a master before. They must not make a neighbourhood large."""
    sharing = defaultdict(list)
    for name, number in records.items():
        sharing[number].append(name)
    live = [link for link in links if link.a != link.b and link.a in sharing and link.b in sharing]
    linked = {end for link in live for end in (link.a, link.b)}
    components = Components(records)
    for number, names in sharing.items():
        if len(names) > 1 and (number in linked or compare(number, number).verdict is Verdict.MERGE):
            components.connect(names)
    for link in live:
        components.join(sharing[link.a][0], sharing[link.b][0])
    for ruled in (*rulings.joined, *rulings.staying):
        components.connect([name for name in ruled if name in records])
    own_links = defaultdict(list)
    for link in live:
        own_links[components.of(sharing[link.a][0])[0]].append(link)
    for names in components.all():
        yield {name: records[name] for name in sorted(names)}, own_links[names[0]]


def _clusters(
    records: Mapping[str, int],
    links: Collection[Link],
    compare: Compare,
    rulings: Rulings,
    settings: Clustering,
    find_forms: FindForms | None,
) -> list[list[str]]:
    verdicts, holders = PairVerdicts(links, compare), Counter(records.values())
    finder = find_forms(holders) if find_forms and _different_records(holders, verdicts) > settings.crowd else None
    first = Joining(records, verdicts, rulings, settings, finder)
    clusters = first.cluster(links)
    if len(clusters) == 1:
        return clusters
    near = _linked_to_a_third(records, links, first.parts, FEW if finder else None) if settings.outvote else ()
    noisy = verdicts.outvoted(holders, near)
    hints = list(_links_to_other_editions(first.parts, compare)) if finder and first.margin is not None else []
    if noisy or hints:
        return Joining(records, verdicts, rulings, settings, finder).cluster(links, noisy, hints)
    return clusters


def _all_agree(records: Mapping[str, int], links: Collection[Link], compare: Compare) -> bool:
    """The usual case: every record merges with every other."""
    holders = Counter(records.values())
    pairs = {(a, b) if a < b else (b, a) for a, b, _, wave in links if wave == 1 and a != b}
    pairs = {(a, b) for a, b in pairs if a in holders and b in holders}
    if len(pairs) != len(holders) * (len(holders) - 1) // 2:
        return False
    return all(compare(number, number).verdict is Verdict.MERGE for number, count in holders.items() if count > 1)


def _different_records(holders: Mapping[int, int], verdicts: PairVerdicts) -> int:
    """Those that share an index set count as one, if it merges them."""
    return sum(
        count if count > 1 and verdicts.outcome(number, number).verdict is not Verdict.MERGE else 1
        for number, count in holders.items()
    )


def _linked_to_a_third(
    records: Mapping[str, int], links: Collection[Link], parts: Parts, most: int | None
) -> set[tuple[int, int]]:
    """The pairs of index sets that are in different parts, and among the `most` strongest links of a third."""
    name_of = {number: name for name, number in reversed(list(records.items()))}
    linked = defaultdict(list)
    for link in links:
        for near, far in ((link.a, link.b), (link.b, link.a)):
            linked[near].append((-link.score, name_of[far]))
    return {
        (min(records[a], records[b]), max(records[a], records[b]))
        for own in linked.values()
        for (_, a), (_, b) in combinations(sorted(own)[:most], 2)
        if parts[a] is not parts[b]
    }


def _links_to_other_editions(parts: Parts, compare: Compare) -> Iterator[Link]:
    """In a crowd, a thin record may have met only one of two editions that it fits. So it is shown the largest ones."""
    largest = sorted(parts.all(), key=lambda part: (-len(part.names), part.names[0]))[:_RIVAL_EDITIONS]
    pairs = [pair for left, right in combinations(largest, 2) if (pair := parts.opposed(left, right))]
    samples = {number for pair in pairs for number in pair}
    for part in parts.all() if samples else ():
        for number in part.index_sets - samples:
            if fitting := list(_merges(number, samples - part.index_sets, compare)):
                yield from fitting
                yield from _merges(number, samples & part.index_sets, compare)


def _merges(number: int, others: Collection[int], compare: Compare) -> Iterator[Link]:
    for other in others:
        if (outcome := compare(number, other)).verdict is Verdict.MERGE:
            yield Link(number, other, outcome.score, outcome.wave)
