"""Reading `--database-url`."""

import re
from pathlib import Path

from sqlalchemy import URL, exc, make_url

from limitline.messages import say
from limitline.records.errors import Unusable

_POSTGRES_DEFAULTS = {
    "application_name": "limitline",
    "client_encoding": "utf8",
    "connect_timeout": "3",
    "keepalives_idle": "10",
    "keepalives_interval": "5",
    "keepalives_count": "3",
    "tcp_user_timeout": "20000",
}
_SEVERAL_HOSTS = re.compile(r"postgres(?:ql)?(?:\+\w+)?://((?:[^@/]*@)?[^@/?]*,[^@/?]*(?:[/?].*)?)")


def url_of(where: str | Path) -> URL:
    if isinstance(where, Path):
        return URL.create("sqlite", database=str(where.resolve()))
    try:
        several = _SEVERAL_HOSTS.fullmatch(where)
        url = _with_several_hosts(several[1]) if several else make_url(where)
    except (exc.ArgumentError, ValueError):
        raise Unusable(say("database_url_unreadable")) from None
    backend = url.get_backend_name()
    if backend in ("postgres", "postgresql"):
        return url.set(drivername="postgresql+psycopg", query={**_POSTGRES_DEFAULTS, **url.query})
    if backend == "sqlite" and url.database and url.database != ":memory:":
        return url_of(Path(url.database))
    raise Unusable(say("database_kind_unknown"))


def name_of(url: URL) -> str:
    """For messages: it holds no password."""
    host = url.host or ",".join(url.normalized_query.get("host", ()))
    return str(url.set(drivername="postgresql", host=host, query={}))


def _with_several_hosts(address: str) -> URL:
    """From libpq's `USER@ONE:5432,TWO:5432/DATABASE`, which SQLAlchemy does not read."""
    from psycopg import ProgrammingError
    from psycopg.conninfo import conninfo_to_dict

    try:
        parts = {k: str(v) for k, v in conninfo_to_dict(f"postgresql://{address}").items()}
    except ProgrammingError:
        raise ValueError from None  # Its message may quote the password.
    user, password, database = (parts.pop(name, None) for name in ("user", "password", "dbname"))
    # Otherwise the first host that answers is taken, though it be a read-only standby.
    query = {"target_session_attrs": "read-write", **parts}
    return URL.create("postgresql", user, password, database=database, query=query)
