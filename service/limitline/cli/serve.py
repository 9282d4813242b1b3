"""`limitline serve`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from limitline.api.settings import DEFAULT_RATE_LIMIT, Settings
from limitline.cli.store_options import DatabaseUrl, DataDir, SigningKey, reporting_errors
from limitline.records.location import DEFAULT_DATA_DIR, Location

LogLevel = StrEnum("LogLevel", ["debug", "info", "warning", "error"])


def register(app: typer.Typer) -> None:
    app.command()(serve)


def serve(
    host: Annotated[
        str, typer.Option(envvar="LIMITLINE_HOST", help="Any but loopback needs a key to exist.")
    ] = "127.0.0.1",
    port: Annotated[int, typer.Option(envvar="LIMITLINE_PORT", min=1, max=65535)] = 8000,
    workers: Annotated[
        int, typer.Option(envvar="LIMITLINE_WORKERS", min=1, help="Processes; one to a core.")
    ] = 1,
    data_dir: DataDir = DEFAULT_DATA_DIR,
    database_url: DatabaseUrl = None,
    signing_key: SigningKey = None,
    rate_limit: Annotated[
        int,
        typer.Option(
            envvar="LIMITLINE_RATE_LIMIT",
            min=0,
            help="Requests a minute for each key on each worker; 0 for no limit.",
        ),
    ] = DEFAULT_RATE_LIMIT,
    standards_org: Annotated[
        str | None,
        typer.Option(
            envvar="LIMITLINE_STANDARDS_ORG",
            help="Only this organisation's editors may revise the shipped rule sets.",
        ),
    ] = None,
    keep_stored: Annotated[
        list[str] | None,
        typer.Option(
            envvar="LIMITLINE_KEEP_STORED",
            metavar="ID/VERSION",
            help="Serve the stored version where the shipped one differs from it.",
        ),
    ] = None,
    tls_cert: Annotated[
        Path | None,
        typer.Option(envvar="LIMITLINE_TLS_CERT", exists=True, help="A PEM chain, for HTTPS."),
    ] = None,
    tls_key: Annotated[
        Path | None,
        typer.Option(envvar="LIMITLINE_TLS_KEY", exists=True, help="The certificate's key."),
    ] = None,
    root_path: Annotated[
        str,
        typer.Option(
            envvar="LIMITLINE_ROOT_PATH", help="The path prefix that a proxy serves this under."
        ),
    ] = "",
    log_level: Annotated[
        LogLevel, typer.Option(envvar="LIMITLINE_LOG_LEVEL", case_sensitive=False)
    ] = LogLevel.info,
) -> None:
    """Run the HTTP service and its web page."""
    from limitline.api import server
    from limitline.api.prefix import is_prefix
    from limitline.messages import say
    from limitline.records.keys import org_name

    if tls_key and not tls_cert:
        raise typer.BadParameter(say("tls_key_alone"))
    root_path = f"/{root_path.strip('/')}".rstrip("/")
    if root_path and not is_prefix(root_path):
        raise typer.BadParameter(say("root_path_unfit"))
    location = Location(data_dir, database_url, signing_key)
    owner = standards_org and org_name(standards_org)
    with reporting_errors():
        server.serve(
            Settings(location, rate_limit, owner, log_level.value, root_path),
            host=host,
            port=port,
            workers=workers,
            keep_stored=keep_stored or (),
            tls_cert=tls_cert,
            tls_key=tls_key,
        )
