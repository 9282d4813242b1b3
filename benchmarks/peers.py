"""The two services that Limitline is compared with, on the CISPR 13 quasi-peak mains limit."""

import os
import sqlite3
from collections.abc import Callable

import numpy as np
import orjson
import zen
from fastapi import FastAPI, Request, Response

# ZEN has no logarithm, so its slope is straight.
_F, _V = "measurements[0].frequencies[#]", "measurements[0].values[#]"
_ZEN = zen.compile_expression(
    "min(map([0..len(measurements[0].values) - 1], "
    f"({_F} < 0.5 ? 66 - 10 * ({_F} - 0.15) / 0.35 : {_F} <= 5 ? 56 : 60) - {_V}))"
)


def floor() -> FastAPI:
    """The least that any service must do: parse, one pass of NumPy, one durable row."""

    def margin(body: bytes) -> float:
        sweep = orjson.loads(body)["measurements"][0]
        mhz, values = np.array(sweep["frequencies"]), np.array(sweep["values"])
        slope = 66 - 10 * np.log10(mhz / 0.15) / np.log10(0.5 / 0.15)
        return float(np.min(np.where(mhz < 0.5, slope, np.where(mhz <= 5, 56, 60)) - values))

    return _service(margin)


def rules_engine() -> FastAPI:
    """GoRules ZEN. It is quickest when it parses the text itself."""
    return _service(lambda body: float(_ZEN.evaluate(body.decode())))


def _service(margin_of: Callable[[bytes], float]) -> FastAPI:
    database = sqlite3.connect(os.environ["PEER_DATABASE"], check_same_thread=False)
    database.execute("PRAGMA journal_mode=WAL")
    database.execute("PRAGMA synchronous=FULL")
    database.execute("CREATE TABLE bodies (id INTEGER PRIMARY KEY, body BLOB, margin REAL)")
    app = FastAPI()

    @app.post("/v1/evaluations")
    async def evaluate(request: Request) -> Response:
        body = await request.body()
        margin = margin_of(body)
        with database:
            database.execute("INSERT INTO bodies (body, margin) VALUES (?, ?)", (body, margin))
        return Response(orjson.dumps({"margin": margin}), 201, media_type="application/json")

    @app.get("/readyz")
    async def ready() -> Response:
        return Response()

    return app
