"""The strict pydantic base of everything that users write, and the types they share."""

from typing import Annotated, Any, Literal, TypeAlias

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    Strict,
    StrictBool,
    StringConstraints,
    model_validator,
)

from limitline.model.names import unknown

Number: TypeAlias = Annotated[float, Strict(), Field(allow_inf_nan=False)]
Positive: TypeAlias = Annotated[Number, Field(gt=0)]
Name: TypeAlias = Annotated[str, StringConstraints(max_length=200, pattern=r"^[^\x00]*$")]
Prose: TypeAlias = Annotated[str, StringConstraints(max_length=4000, pattern=r"^[^\x00]*$")]
Setting: TypeAlias = StrictBool | Number | Name
"""The value of a condition or an attribute."""

Basis: TypeAlias = Literal["printed", "inferred", "external", "declared", "policy"]
Status: TypeAlias = Literal["fail", "inconclusive", "incomplete", "pass"]
DecisionRule: TypeAlias = Literal["simple", "guard_band", "non_binary", "cispr_16_4_2"]


class Closed(BaseModel):
    """Refuses a key that it does not know, as a misspelt key would change a verdict unseen."""

    model_config = ConfigDict(extra="forbid", defer_build=True, use_attribute_docstrings=True)

    @model_validator(mode="before")
    @classmethod
    def _name_the_nearest_key(cls, data: Any) -> Any:
        if isinstance(data, dict):
            keys = _keys_of(cls)
            for key in data:
                if key not in keys:
                    raise UnknownKey(str(key), unknown("key", str(key), keys))
        return data


class UnknownKey(ValueError):
    def __init__(self, key: str, detail: str) -> None:
        super().__init__(detail)
        self.key = key


_KEYS: dict[type[BaseModel], dict[str, None]] = {}


def _keys_of(model: type[BaseModel]) -> dict[str, None]:
    if model not in _KEYS:
        _KEYS[model] = {field.alias or name: None for name, field in model.model_fields.items()}
    return _KEYS[model]


class Open(BaseModel):
    """Something that Limitline returns. Later releases may add fields to it."""

    model_config = ConfigDict(
        defer_build=True,
        use_attribute_docstrings=True,
        json_schema_serialization_defaults_required=True,
    )


class Title(Closed):
    en: Prose
    ja: Prose
