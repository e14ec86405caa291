"""Records that a source sends over HTTP."""

from fastapi import APIRouter

router = APIRouter()
