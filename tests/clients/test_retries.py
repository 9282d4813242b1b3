"""The real service, behind a link that misbehaves on cue. Waits are recorded and not slept."""

import io
import json
from datetime import UTC, datetime, timedelta
from email.utils import format_datetime

import httpx
import pytest

import limitline_client
from limitline.records import keys
from limitline.records.location import Location
from tests.api.in_process import serving
from tests.clients import splitter
from tests.records import cable


@pytest.fixture(autouse=True)
def waits(monkeypatch):
    waits = []

    async def wait(seconds):
        waits.append(seconds)

    monkeypatch.setattr(limitline_client._client, "sleep", waits.append)
    monkeypatch.setattr(limitline_client._client, "async_sleep", wait)
    return waits


@pytest.fixture
def through(connect, server):
    """A client whose first requests each meet one of the faults, given the real reply."""

    def through(*faults, **options):
        pending = list(faults)

        def relay(request):
            reply = server.http.send(request)
            fault = pending.pop(0) if pending else lambda reply: reply
            reply = fault(reply)
            return httpx.Response(reply.status_code, headers=reply.headers, content=reply.content)

        return connect(server.url, transport=httpx.MockTransport(relay), **options)

    return through


def lost(reply):
    raise httpx.ReadTimeout("timed out", request=reply.request)


def proxy_says(status, **headers):
    headers = {name.replace("_", "-"): value for name, value in headers.items()}
    return lambda reply: httpx.Response(status, headers=headers, html="<h1>Gateway</h1>")


def test_a_lost_reply_is_retried_and_the_unit_is_stored_once(through, client):
    document = json.loads(splitter.TOUCHSTONE_DOCUMENT.read_bytes())
    serial = document["equipment"]["serial"] = splitter.new_serial()
    files = {splitter.TOUCHSTONE.name: io.BytesIO(splitter.TOUCHSTONE.read_bytes())}
    verdict = through(lost, proxy_says(502)).evaluate(document, files=files)
    assert [found.id for found in client.evaluations(serial=serial)] == [verdict.id]


def test_waits_double_and_the_error_has_the_key_to_finish_with(through, client, waits):
    document = splitter.document(serial=(serial := splitter.new_serial()))
    with pytest.raises(limitline_client.Unreachable, match="timed out") as raised:
        through(*[lost] * 4, retries=3).evaluate(document)
    assert all(most / 2 <= wait <= most for wait, most in zip(waits, [0.5, 1, 2], strict=True))
    verdict = client.evaluate(document, idempotency_key=raised.value.idempotency_key)
    assert [found.id for found in client.evaluations(serial=serial)] == [verdict.id]


def test_retry_after_is_honoured_as_seconds_or_a_date(through, waits):
    moment = format_datetime(datetime.now(UTC) + timedelta(seconds=55), usegmt=True)
    faults = [proxy_says(503, retry_after=text) for text in ("7", moment, "soon")]
    assert through(*faults).get("/healthz")["status"] == "ok"
    assert waits[0] == 7
    assert waits[2] <= 2 < waits[1] <= 55


def test_the_services_own_rate_limit_sets_the_wait(connect, tmp_path, waits):
    with serving(Location(tmp_path), rate_limit=1) as service:
        key = keys.create(service.store, "acme", "lab")
        limited = connect(str(service.http.base_url), key=key, retries=1)
        limited.evaluate(cable.document())
        with pytest.raises(limitline_client.Unavailable, match="requests a minute") as raised:
            limited.evaluate(cable.document())
    assert len(waits) == 1
    assert waits[0] >= int(raised.value.response.headers["retry-after"])


@pytest.mark.parametrize(
    "fault",
    [
        proxy_says(503, retry_after="3600"),
        proxy_says(500),
        proxy_says(200),
        proxy_says(302, location="/sign-in"),
    ],
    ids=["a long outage", "a fault", "a sign-in page", "a redirect"],
)
def test_what_waiting_would_not_cure_is_raised_at_once(through, waits, fault):
    with pytest.raises(limitline_client.ProblemError, match="not Limitline's"):
        through(fault).evaluate(splitter.document())
    assert waits == []


def test_a_refusal_is_not_retried(through, waits):
    with pytest.raises(limitline_client.Refused):
        through().evaluate(b"{")
    assert waits == []


def test_a_service_that_has_stopped_is_unreachable(connect, tmp_path, waits):
    with serving(Location(tmp_path)) as service:
        url = str(service.http.base_url)
    with pytest.raises(limitline_client.Unreachable, match=url):
        connect(url).evaluate(cable.document())
    assert len(waits) == 5


def test_fields_and_statuses_from_a_later_release_are_kept_and_do_not_pass(through):
    def later(reply):
        verdict = reply.json() | {"verdict": "deferred", "confidence": {"level": 0.9}}
        verdict["results"][0] |= {"status": "deferred", "trend": [1, 2]}
        verdict["results"][0]["clause"]["page"] = 31
        return httpx.Response(201, json=verdict)

    verdict = through(later).evaluate(splitter.document())
    assert (verdict["confidence"], verdict.results[0].clause["page"]) == ({"level": 0.9}, 31)
    with pytest.raises(AssertionError, match="deferred: distribution_loss"):
        limitline_client.assert_pass(verdict)
