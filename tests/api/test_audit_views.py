"""What a revision does to the past is shown, and shown only to those who may see it."""

from datetime import datetime

import pytest

from limitline.model.dates import JAPAN
from limitline.records.location import Location
from tests.api.in_process import problem, serving
from tests.records import cable


@pytest.fixture(scope="module")
def revised(tmp_path_factory):
    """Two passes under a limit of 4.0 dB, which was then corrected to 3.6 dB."""
    with serving(Location(tmp_path_factory.mktemp("revised"))) as service:
        service.lab, service.other = service.key("acme", "lab"), service.key("rival", "lab")
        service.near, service.far = (
            service.post(loss, headers=service.lab).headers["location"] for loss in (3.8, 3.0)
        )
        service.before = datetime.now(JAPAN).replace(tzinfo=None).isoformat()
        editor = service.key("BL", "editor")
        assert service.publish(cable.ruleset("2020.2", 3.6), editor).status_code == 201
        service.http.headers.update(service.lab)
        yield service


def texts(block):
    return [[cell["text"] for cell in row] for row in block["rows"]]


def test_a_record_says_when_a_later_revision_would_judge_it_otherwise(revised):
    near, far = (revised.http.get(f"{at}/today").json() for at in (revised.near, revised.far))
    assert (near["judged_otherwise"], near["verdict"], near["later_revision"]) == (
        True,
        "fail",
        True,
    )
    assert (far["judged_otherwise"], far["verdict"]) == (False, "pass")
    problem(revised.http.get(f"{revised.near}/today", headers=revised.other), 404)


def test_the_history_says_who_and_why_newest_first(revised):
    view = revised.http.get("/v1/page/history?ruleset=cable&type=CB-1&rule=loss").json()
    assert [item["version"] for item in view["items"]] == ["2020.2", "2020.1"]
    credit, *_, changes = view["items"][0]["blocks"]
    assert dict(credit["rows"])["By"].startswith("BL (key ")
    assert dict(credit["rows"])["Why"] == "A test"
    assert texts(changes)[0][2:] == ["4 dB", "3.6 dB"]


def test_the_limit_known_then_stands_beside_the_one_held_now(revised):
    def view(**asked):
        query = {"ruleset": "cable", "type": "CB-1", "as_of": "2024-05-01"} | asked
        return revised.http.get("/v1/page/then-and-now", params=query).json()

    for then in (view(), view(known_at=revised.before)):
        assert then["revised"]
        assert texts(then["blocks"][-1])[0][2:4] == ["≦ 4 dB", "≦ 3.6 dB"]
    assert not view(known_at="2999-01-01T00:00")["revised"]


def test_a_house_record_says_when_a_revision_of_its_base_would_not_pass_it(tmp_path):
    with serving(Location(tmp_path)) as service:
        house = {"id": "acme", "version": "1.1", "base": {"id": "cable", "version": "2020.1"}}
        service.publish(house | {"tighten": [{"by": 0.1, "unit": "dB"}]})
        record = service.post(3.8, ruleset="acme").headers["location"]
        assert not service.http.get(f"{record}/today").json()["judged_otherwise"]
        service.publish(cable.ruleset("2020.2", 3.6))
        today = service.http.get(f"{record}/today").json()
    assert today["judged_otherwise"] and today["provisional"] and today["later_revision"]
    assert (today["ruleset"]["id"], today["ruleset"]["version"]) == ("cable", "2020.2")
