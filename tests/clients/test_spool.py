"""An outage loses nothing, stores nothing twice, and passes no unit."""

import json
from datetime import datetime

import httpx
import pytest

from limitline.model.dates import JAPAN
from limitline_client import AccessDenied, Client, Refused, Spool, Spooled, assert_pass
from limitline_client._dating import dated
from tests.clients import splitter


class Line(httpx.HTTPTransport):
    """The way to the service, which a test can break."""

    fault = None

    def handle_request(self, request):
        if self.fault == "down":
            raise httpx.ConnectError("The cable is out.")
        if isinstance(self.fault, int):
            return httpx.Response(self.fault, text="<html>Please sign in</html>")
        reply = super().handle_request(request)
        if self.fault == "reply lost":
            reply.close()
            raise httpx.ReadTimeout("No reply.")
        return reply


@pytest.fixture
def line():
    return Line(verify=False)


@pytest.fixture
def restart(server, line, tmp_path):
    """Gives a spool that knows only what is on disk."""
    with Client(server.url, retries=0, transport=line, trust_env=False) as client:
        yield lambda: Spool(client, tmp_path / "spool")


def unit(serial, loss=3.9):
    return splitter.document(splitter.loss_db(loss), serial=serial)


@pytest.mark.parametrize("fault", ["down", "reply lost", 503, 200])
def test_a_post_outlives_an_outage_and_is_stored_once(restart, line, client, fault):
    serial, line.fault = splitter.new_serial(), fault
    held = restart().evaluate(unit(serial))
    assert (type(held), held.passed, held.verdict) == (Spooled, False, None)
    with pytest.raises(AssertionError, match="No verdict"):
        assert_pass(held)
    with pytest.raises(TypeError):
        bool(held)
    assert [type(outcome) for outcome in restart().send()] == [Spooled]
    line.fault = None
    [verdict] = restart().send()
    assert [found.id for found in client.evaluations(serial=serial)] == [verdict.id]
    assert restart().send() == restart().waiting() == []


def test_a_retest_does_not_overtake_and_the_earlier_verdict_is_still_given(restart, client):
    serial, spool = splitter.new_serial(), restart()
    spool.put(unit(serial, 4.2))
    assert spool.evaluate(unit(serial)).passed
    assert [outcome.verdict for outcome in spool.send()] == ["fail"]
    assert [found.verdict for found in client.evaluations(serial=serial)] == ["pass", "fail"]


def test_files_are_kept_as_they_were_when_spooled(restart, client, tmp_path):
    sweep = tmp_path / splitter.TOUCHSTONE.name
    sweep.write_bytes(splitter.TOUCHSTONE.read_bytes())
    restart().put(splitter.TOUCHSTONE_DOCUMENT, files=[sweep])
    sweep.write_text("The next unit's sweep")
    [verdict] = restart().send()
    assert client.file(verdict, sweep.name) == splitter.TOUCHSTONE.read_bytes()


def test_refused_and_damaged_posts_are_kept_and_hold_up_no_other(restart):
    spool = restart()
    spool.put(splitter.document(unit="MHz"))
    spool.put(unit("cut short")).path.write_text("{")
    spool.put(unit(splitter.new_serial()))
    refused, damaged, good = spool.send()
    assert (type(refused.error), refused.refused, damaged.refused) == (Refused, True, True)
    assert good.passed
    with pytest.raises(Refused):
        spool.evaluate(splitter.document(unit="MHz"))
    assert (spool.waiting(), len(list(refused.path.parent.iterdir()))) == ([], 3)


def test_a_revoked_key_is_raised_and_the_post_waits(restart, line):
    line.fault = 401
    with pytest.raises(AccessDenied):
        restart().evaluate(unit("0001"))
    assert len(restart().waiting()) == 1


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp932"])
@pytest.mark.parametrize("stated", [{}, {"tested_on": None}, {"tested_on": "2024-05-01"}])
def test_a_post_keeps_the_day_on_which_it_was_spooled(encoding, stated):
    document = {"note": '表 "tested_on": null', **stated}
    before = str(datetime.now(JAPAN).date())
    sent = dated(json.dumps(document, ensure_ascii=False, indent=1).encode(encoding))
    days = [stated.get("tested_on") or day for day in (before, str(datetime.now(JAPAN).date()))]
    assert json.loads(sent.decode(encoding)) in [document | {"tested_on": day} for day in days]
