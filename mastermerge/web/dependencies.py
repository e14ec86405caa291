"""What a route can ask for in its parameters."""

from typing import Annotated

from fastapi import Depends, Request

from mastermerge.catalogue.catalogue import Catalogue


async def catalogue_of(request: Request) -> Catalogue:
    catalogue: Catalogue = request.app.state.catalogue
    return catalogue


TheCatalogue = Annotated[Catalogue, Depends(catalogue_of)]
