"""The query parameters of the views."""

from typing import Annotated, Any, Self

from pydantic import Field, Json, ValidationError
from starlette.requests import Request

from limitline.model.base import Closed, Name, Number, Setting
from limitline.model.dates import Day
from limitline.model.refusal import Refusal, faults_in
from limitline.reports import Lang


class InLanguage(Closed):
    lang: Lang = "en"

    @classmethod
    def of(cls, request: Request) -> Self:
        given: dict[str, Any] = dict(request.query_params)
        try:
            return cls.model_validate(given)
        except ValidationError as error:
            raise Refusal.of(faults_in(error, given)) from None


class LimitsQuery(InLanguage):
    ruleset: Name
    type: Name
    as_of: Day | None = None
    quantity: Name | None = None
    attributes: Json[dict[Name, Setting | Annotated[list[Number], Field(min_length=1)]]] = {}


class ComparisonQuery(InLanguage):
    ruleset: Name
    old: Name
    new: Name
    type: Name | None = None


class VersionQuery(InLanguage):
    ruleset: Name
    version: Name


class SetupFileQuery(InLanguage):
    name: Name
    revision: Annotated[int, Field(ge=1, lt=2**31)]
    part: Name
