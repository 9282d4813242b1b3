"""Running the service: preparing the store once, then one worker or several."""

import gc
import logging
import multiprocessing
import os
import signal
import ssl
import sys
import tempfile
import threading
from collections.abc import Collection
from contextlib import closing, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

import uvicorn
from uvicorn.config import STARTUP_FAILURE

from limitline import __version__
from limitline.api import logs
from limitline.api.access import is_loopback
from limitline.api.metrics import SHARED_FOLDER
from limitline.api.protocol import WithoutUpgrades
from limitline.api.settings import Settings
from limitline.messages import say
from limitline.model.refusal import Refusal
from limitline.records import keys, publications
from limitline.records.errors import Unusable
from limitline.records.store import open_store
from limitline.rulebook.catalogue import Rulebook
from limitline.rulebook.files import shipped_rulebook

if TYPE_CHECKING:
    from fastapi import FastAPI

_HANDED_OVER = "_LIMITLINE_WORKER_SETTINGS"
_FAILURE = "failure.txt"
# A small request gives up the interpreter lock a dozen times, and by default waits 5 ms for it
# each time while a report is being drawn.
_SWITCH_INTERVAL_S = 0.0005

_log = logging.getLogger("limitline")


def serve(
    settings: Settings,
    *,
    host: str,
    port: int,
    workers: int,
    keep_stored: Collection[str] = (),
    tls_cert: Path | None = None,
    tls_key: Path | None = None,
) -> None:
    """Returns once a signal has stopped it and the requests in flight are answered."""
    logs.configure(settings.log_level)
    if tls_cert:
        _check_certificate(tls_cert, tls_key)
    open_service = _prepare(settings, host, keep_stored)
    address = f"{'https' if tls_cert else 'http'}://{f'[{host}]' if ':' in host else host}:{port}"
    mode = "open to this machine, as there are no keys" if open_service else "for holders of keys"
    _log.info("Limitline %s starts at %s, %s", __version__, address, mode)
    options: dict[str, Any] = {
        "host": host,
        "port": port,
        "ssl_certfile": tls_cert,
        "ssl_keyfile": tls_key,
        "log_config": None,
        "access_log": False,
        "proxy_headers": False,
        "server_header": False,
        "http": WithoutUpgrades,
        "ws": "none",
        "lifespan": "on",
        # Longer than clients keep an idle connection, so that none posts into a closing one.
        "timeout_keep_alive": 120,
        "timeout_graceful_shutdown": 60,
    }
    if workers == 1:
        # Uvicorn raises the signal again when it has finished, and a clean stop should exit 0.
        signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
        _run(_app(settings), options)
        return
    with tempfile.TemporaryDirectory(prefix="limitline-", ignore_cleanup_errors=True) as folder:
        os.environ.update({_HANDED_OVER: settings.as_text(), SHARED_FOLDER: folder})
        # Reading a million points can keep a worker from answering its supervisor for a while.
        options |= {"workers": workers, "timeout_worker_healthcheck": 60}
        _run(f"{__name__}:worker", options | {"factory": True})
        if (failure := Path(folder, _FAILURE)).exists():
            raise Unusable(say("worker_cannot_start", cause=failure.read_text(encoding="utf-8")))


def worker() -> "FastAPI":
    settings = Settings.from_text(os.environ[_HANDED_OVER])
    logs.configure(settings.log_level)
    threading.Thread(target=_leave_with_parent, name="orphan", daemon=True).start()
    try:
        return _app(settings)
    except Exception as error:
        # A new worker would fail alike. This exit code makes the supervisor stop the others.
        _log.exception("A worker cannot start")
        Path(os.environ[SHARED_FOLDER], _FAILURE).write_bytes(str(error).encode(errors="replace"))
        # At once: the supervisor would wait a minute for a worker that it asks while it winds up.
        os._exit(STARTUP_FAILURE)


def _run(app: "FastAPI | str", options: dict[str, Any]) -> None:
    try:
        uvicorn.run(app, **options)
    except SystemExit as stop:
        if stop.code:
            raise Unusable(
                say("cannot_listen", host=options["host"], port=options["port"])
            ) from None


def _check_certificate(certificate: Path, key: Path | None) -> None:
    try:
        ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER).load_cert_chain(certificate, key)
    except ssl.SSLError:
        raise Unusable(say("certificate_unusable", file=str(certificate))) from None


def _prepare(settings: Settings, host: str, keep_stored: Collection[str]) -> bool:
    """Whether the service will run open."""
    with closing(open_store(settings.location)) as store:
        with store.database.reading() as connection:
            open_service = not keys.held(connection)
        if open_service and not is_loopback(host):
            raise Unusable(say("open_beyond_loopback", host=host))
        publications.adopt(store, shipped_rulebook(), keep_stored)
    return open_service


def _app(settings: Settings) -> "FastAPI":
    from limitline.api.app import create_app

    app = create_app(open_store(settings.location), settings)
    sys.setswitchinterval(_SWITCH_INTERVAL_S)
    rulebook = app.state.service.current.view().rulebook
    threading.Thread(target=_warm_up, args=[rulebook], name="warm-up", daemon=True).start()
    return app


def _warm_up(rulebook: Rulebook) -> None:
    """Readies the rules while the service already answers."""
    for name in rulebook.ids:
        with suppress(Refusal):
            rulebook.editions(name)[-1].rules_for("")
    # What is loaded by now stays for good, and walking it makes each full collection slow.
    gc.freeze()
    gc.set_threshold(2000)


def _leave_with_parent() -> None:
    """A worker that outlived a killed supervisor would keep the port from its successor."""
    if parent := multiprocessing.parent_process():
        parent.join()
        signal.raise_signal(signal.SIGTERM)
