"""Masters and authority records as JSON."""

from typing import Annotated, Any

from fastapi import APIRouter, Path, Response
from fastapi.responses import RedirectResponse
from pydantic import BaseModel, Field

from mastermerge.catalogue.authorities import show_authority
from mastermerge.catalogue.decisions.decide import Decision
from mastermerge.catalogue.show import show_master
from mastermerge.marc.json_data import plain
from mastermerge.web.dependencies import TheCatalogue
from mastermerge.web.problems import Problem

router = APIRouter(tags=["Masters"])

MarcInJson = Annotated[dict[str, Any], Field(description="MARC-in-JSON.")]


class MemberAnswer(BaseModel, title="Member"):
    __qualname__ = "Member"  # Its public name in the OpenAPI schema.
    name: str = Field(description="SOURCE:ID.")
    source: str
    id: str
    preferred: bool
    record: MarcInJson


class Edition(BaseModel):
    title: str
    creator: str
    edition: str
    publisher: str
    year: str


class MasterAnswer(BaseModel, title="Master"):
    __qualname__ = "Master"  # Its public name in the OpenAPI schema.
    id: str
    deleted: bool = Field(description="Whether it has lost all its members.")
    changed: str = Field(description="Its last real change, in UTC: the OAI-PMH datestamp.")
    record: MarcInJson
    origins: list[list[str]] = Field(
        description="Each field's members, edit or authority record. Empty while it waits to be rebuilt."
    )
    members: list[MemberAnswer]
    why_preferred: str
    absorbed: list[str] = Field(description="The retired ids that lead here.")
    work_id: str | None
    other_editions: dict[str, Edition] = Field(description="Up to 100 other masters of the work, by id.")
    other_edition_count: int
    edits: list[Decision] = Field(description="The edits in force, each with its changes and any flag.")


@router.get(
    "/api/masters/{id:path}",
    summary="A master and its members",
    response_model=MasterAnswer,
    responses={
        307: {"description": "The id is retired; Location names the master that absorbed it."},
        404: {"model": Problem, "description": "Nothing has that name, or it still waits to be matched."},
        410: {"model": MasterAnswer, "description": "The master has lost all its members."},
    },
)
def get_master(
    id: Annotated[str, Path(description="A master id, a retired id, or a record as SOURCE:ID.")],
    catalogue: TheCatalogue,
    response: Response,
) -> Any:
    shown = show_master(catalogue, id)
    if shown.redirected_from:
        # Not a permanent redirect, which clients would remember: a split brings the id back.
        return RedirectResponse(f"/api/masters/{shown.id}", 307)
    if shown.deleted:
        response.status_code = 410
    return plain(shown)


@router.get(
    "/api/authorities/{name:path}",
    summary="An authority record, where it leads, and the masters that link to it",
    responses={404: {"model": Problem, "description": "No authority record has that name or number."}},
)
def get_authority(
    name: Annotated[str, Path(description="SOURCE:ID, or a number such as (DE-588)118540238.")], catalogue: TheCatalogue
) -> Any:
    return plain(show_authority(catalogue, name))
