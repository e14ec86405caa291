"""A master's page, and its downloads."""

from collections.abc import Sequence
from itertools import groupby, repeat
from typing import Literal, NamedTuple

from fastapi import APIRouter, Request
from sqlalchemy import select
from starlette.responses import RedirectResponse, Response

from mastermerge.catalogue.authorities import names_an_authority
from mastermerge.catalogue.linked_headings import AUTHORITY_ORIGIN
from mastermerge.catalogue.lookup import find_master
from mastermerge.catalogue.master_summary import master_summary
from mastermerge.catalogue.show import show_master
from mastermerge.marc.record import Record
from mastermerge.masters.edits.editor import edit_origin
from mastermerge.search.terms import formats_of
from mastermerge.store.names import master_id, master_number
from mastermerge.store.schema.catalogue import masters
from mastermerge.web.console import labelled_view
from mastermerge.web.console.pages import render, url, visitor_of
from mastermerge.web.console.picks import Picks
from mastermerge.web.console.side_by_side import side_by_side
from mastermerge.web.console.state import TheConsole
from mastermerge.writing.formats import FORMATS

router = APIRouter()

# Tracing each field means building the master again, which for a larger cluster is done only on request.
MOST_MEMBERS_TRACED = 50
_MOST_OF_A_TAG = 40


class MarcLine(NamedTuple):
    tag: str
    content: str
    origins: Sequence[str]
    left_out: int
    """The further fields with this tag that are not shown."""


@router.get("/masters/{name:path}")
def master_page(
    request: Request, console: TheConsole, name: str, page: int = 1, whole: bool = False, was: str = ""
) -> Response:
    catalogue = console.catalogue
    with catalogue.database.read() as tx:
        if names_an_authority(tx, name):
            return RedirectResponse(url("/authority", name=name), 307)
        number = find_master(tx, name)
        absorbed = tx.column(select(masters.c.id).where(masters.c.successor == number))
    if name != master_id(number):
        asked = master_number(name)
        # Not a permanent redirect, which browsers would remember: a split brings the id back.
        return RedirectResponse(url(f"/masters/{master_id(number)}", was=asked != number and asked), 307)
    found = master_summary(catalogue, number, page, private=bool(visitor_of(request).name))
    traced = show_master(catalogue, name) if whole or found.member_count <= MOST_MEMBERS_TRACED else None
    origins = traced.origins if traced and traced.record == found.record else []
    local_tags = frozenset(tag for source in catalogue.config.settings.sources.values() for tag in source.holdings_tags)
    retired = master_number(was)
    return render(
        request,
        "master",
        410 if found.deleted else 200,
        master=found,
        whole=whole,
        most=None if whole else _MOST_OF_A_TAG,
        retired=master_id(retired) if retired and retired in absorbed else None,
        why_preferred=traced and traced.why_preferred,
        format=formats_of(found.record)[0],
        description=labelled_view.description(found.record),
        links=list(labelled_view.links(found.record)),
        holdings=list(labelled_view.holdings(found.record, local_tags)),
        traced=bool(origins),
        follows_authorities=any(name.startswith(AUTHORITY_ORIGIN) for own in origins for name in own),
        marc=marc_lines(found.record, origins, whole=whole),
        table=side_by_side([member.record for member in found.members]),
        picks=Picks(catalogue.rules, found, origins) if visitor_of(request).name else None,
        edit_numbers={edit_origin(edit.id): edit.id for edit in found.edits},
    )


def marc_lines(record: Record, origins: Sequence[Sequence[str]], *, whole: bool = False) -> list[MarcLine]:
    lines = []
    for tag, group in groupby(zip(record.fields, origins or repeat(()), strict=False), lambda pair: pair[0][0]):
        fields = list(group)
        shown = fields if whole else fields[:_MOST_OF_A_TAG]
        lines += [MarcLine(tag, content, own, 0) for (_, content), own in shown]
        lines[-1] = lines[-1]._replace(left_out=len(fields) - len(shown))
    return lines


@router.get("/downloads/{name}.{format}")
def download(
    console: TheConsole, name: str, format: Literal["xml", "mrc", "jsonl", "mrk"], members: bool = False
) -> Response:
    shown, writer = show_master(console.catalogue, name), FORMATS[format]
    records = [member.record for member in shown.members] if members else [shown.record]
    data = writer.header + b"".join(writer.encode(record, lambda _: None) for record in records) + writer.footer
    file = f"{shown.id}{'-members' if members else ''}.{format}"
    return Response(data, 200, {"Content-Disposition": f'attachment; filename="{file}"'}, writer.media_type)
