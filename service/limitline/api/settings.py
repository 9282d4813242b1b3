"""How a service is run."""

import json
from dataclasses import asdict, dataclass
from pathlib import Path

from limitline.records.location import Location

DEFAULT_RATE_LIMIT = 30_000


@dataclass(frozen=True)
class Settings:
    location: Location
    rate_limit: int = DEFAULT_RATE_LIMIT
    """Requests a minute, for each key on each worker; 0 for no limit."""
    standards_org: str | None = None
    """The only organisation whose editors revise the shipped rule sets; None for any."""
    log_level: str = "info"
    root_path: str = ""
    """The path that a proxy serves this under, such as /limitline."""

    def as_text(self) -> str:
        """For handing to worker processes."""
        return json.dumps(asdict(self), default=str)

    @classmethod
    def from_text(cls, text: str) -> "Settings":
        values = json.loads(text)
        where = values.pop("location")
        key = where["signing_key"] and Path(where["signing_key"])
        return cls(Location(Path(where["data_dir"]), where["database_url"], key), **values)
