"""Where a store is."""

from dataclasses import dataclass
from pathlib import Path

DEFAULT_DATA_DIR = Path("limitline-data")


@dataclass(frozen=True)
class Location:
    data_dir: Path = DEFAULT_DATA_DIR
    database_url: str | None = None
    """Default: SQLite, in the data folder."""
    signing_key: Path | None = None
    """Default: in the data folder."""

    @property
    def database(self) -> str | Path:
        return self.database_url or self.data_dir / "limitline.db"

    @property
    def key_file(self) -> Path:
        return self.signing_key or self.data_dir / "signing-key.pem"
