"""The report on a whole catalogue."""

from dataclasses import dataclass

from mastermerge.catalogue.catalogue import Catalogue
from mastermerge.catalogue.crowds import Crowd, largest_crowds, records_in_crowds
from mastermerge.catalogue.review.pairs import doubts
from mastermerge.reports.candidates import Candidates, LargeGroup, evaluate_candidates, largest_groups
from mastermerge.reports.clusters import Cluster, DoubtfulCluster, Merges, examine_clusters, largest_clusters
from mastermerge.reports.figures import Figures, figures
from mastermerge.store import queue
from mastermerge.store.names import time_text
from mastermerge.store.transaction import Reading

USUAL_LIMIT = 20


@dataclass
class CatalogueReport(Figures):
    as_of: str
    cautions: list[str]
    to_review: int
    largest_clusters: list[Cluster]
    doubtful_clusters: list[DoubtfulCluster]
    merges: Merges
    candidates: Candidates
    largest_groups: list[LargeGroup]
    records_in_crowds: int
    crowds: list[Crowd]


def catalogue_report(catalogue: Catalogue, limit: int = USUAL_LIMIT) -> CatalogueReport:
    """`limit` is the length of the lists of clusters, candidate groups and crowds."""
    candidates = evaluate_candidates(catalogue)
    merges, doubtful = examine_clusters(catalogue, limit)
    with catalogue.database.read() as tx:
        return CatalogueReport(
            **vars(figures(tx)),
            as_of=time_text(tx.state["stamp"]),
            cautions=cautions(catalogue, tx),
            to_review=len(doubts(tx)),
            largest_clusters=largest_clusters(tx, limit),
            doubtful_clusters=doubtful,
            merges=merges,
            candidates=candidates,
            largest_groups=largest_groups(tx, catalogue.rules, limit),
            records_in_crowds=records_in_crowds(tx),
            crowds=largest_crowds(tx, catalogue.rules, limit),
        )


def cautions(catalogue: Catalogue, tx: Reading) -> list[str]:
    """Why the figures may not be what the current rules would give."""
    found = []
    if queue.any_caused_by(tx, tx.revision):
        found.append("Some changes have not reached their masters yet.")
    if catalogue.sources_under_other_rules():
        found.append("The records were matched under other rules than the current ones, which this report applies.")
    return found
