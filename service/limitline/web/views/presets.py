"""What the set-up in use says of each file, for the page to show before anything is posted."""

from datetime import date
from typing import Annotated, Any

from pydantic import Field

from limitline.engine.equipment import equipment_for
from limitline.judging.editions import version_for
from limitline.judging.library import Library
from limitline.judging.preview import Preview, preview
from limitline.judging.terms import terms_of, version_of
from limitline.model.base import Closed, Name
from limitline.model.document import MAX_MEASUREMENTS, Measurement
from limitline.rulebook.catalogue import Rulebook


class FileAtHand(Closed):
    filename: Name | None = None
    quantity: Name | None = None


class PresetsWanted(Closed):
    document: dict[str, Any]
    """Its terms, without its measurements."""
    files: Annotated[list[FileAtHand], Field(max_length=MAX_MEASUREMENTS)]


def presets_view(
    wanted: PresetsWanted, library: Library, rulebook: Rulebook, today: date
) -> dict[str, Any]:
    terms = terms_of(wanted.document, library)
    equipment, day = terms.document.equipment, terms.document.tested_on or today
    if terms.campaign and terms.opening:
        version = version_of(terms.campaign, terms.opening, rulebook)
    else:
        version = version_for(terms.document, rulebook, day)
    under_test = equipment_for(version, equipment.type, equipment.attributes, day)
    return {
        "setup": terms.setup and {"name": terms.setup.name, "revision": terms.setup.revision},
        "items": [
            _preset(preview(terms, under_test, f.filename, f.quantity)) for f in wanted.files
        ],
    }


def _preset(seen: Preview) -> dict[str, Any]:
    about = {"patterned": _stated(seen.patterned), "pattern": seen.pattern, "serial": seen.serial}
    return _stated(seen.measurement) | {name: value for name, value in about.items() if value}


def _stated(measurement: Measurement) -> dict[str, Any]:
    return measurement.model_dump(mode="json", exclude_defaults=True, exclude={"file"})
