"""What was edited in the database is not served, and not obeyed."""

from contextlib import closing

import pytest
from sqlalchemy import text

from limitline.records import evaluations, keys, ledger
from limitline.records.current import Current
from limitline.records.errors import Altered
from limitline.records.location import Location
from limitline.records.signing import Signer
from limitline.records.store import open_store, replace_signing_key
from limitline.records.tables import LEDGER
from tests.api.in_process import problem, serving
from tests.records import cable

DRAWN = ["/report", "/report?format=csv", "/plots"]
PAGES = ["", "/receipt", *DRAWN]


def edit(store, statement, **values):
    with store.database.writing() as connection:
        assert connection.execute(text(statement), values).rowcount


def test_an_edited_record_is_refused_wherever_it_would_show_and_the_next_is_served(service):
    flatter = "UPDATE ledger SET data = replace(data, '\"fail\"', '\"pass\"')"
    edits = {
        "UPDATE evaluations SET verdict_json = :passed": PAGES,
        "UPDATE evaluations SET verdict = 'pass'": PAGES,
        "UPDATE evaluations SET document = :passed": ["/document", "/report", "/plots"],
        "UPDATE files SET data = :passed": ["/files/scan", "/report"],
        "DELETE FROM files": ["/files/scan"],
        flatter: PAGES,
    }
    good = service.post()
    scan = cable.SCAN.replace("3.5".encode("utf-16-le"), "4.5".encode("utf-16-le"))
    parts = {"document": cable.document(file="scan"), "scan": scan}
    for statement, pages in edits.items():
        address = service.http.post("/v1/evaluations", files=parts).headers["location"]
        seq = service.http.get(f"{address}/receipt").json()["seq"]
        edit(service.store, f"{statement} WHERE seq = {seq}", passed=good.content)
        for page in pages:
            assert f"entry {seq}," in problem(service.http.get(address + page), 500), statement
    for listed in ("/v1/evaluations", "/v1/evaluations?verdict=pass", "/v1/ledger"):
        assert "was altered" in problem(service.http.get(listed), 500)
    assert service.http.get(good.headers["location"]).content == good.content


def test_a_record_cannot_be_handed_to_another_organisation(tmp_path):
    with serving(Location(tmp_path)) as service:
        id = service.post(headers=service.key("acme", "lab")).json()["id"]
        edit(service.store, "UPDATE evaluations SET org = 'rival'")
        service.http.headers.update(service.key("rival", "lab"))
        problem(service.http.get(f"/v1/evaluations/{id}"), 404)
        assert id not in problem(service.http.get("/v1/evaluations"), 500)


def test_a_key_with_an_edited_role_opens_nothing_and_other_keys_still_work(service):
    other, edited = service.key("body", "auditor"), service.key("acme", "lab")
    edit(service.store, "UPDATE ledger SET data = replace(data, '\"lab\"', '\"auditor\"')")
    problem(service.http.get("/v1/whoami", headers=edited), 401)
    assert service.http.get("/v1/whoami", headers=other).status_code == 200


@pytest.mark.parametrize("change", ["DELETE FROM ledger", "UPDATE ledger SET subject = 'other'"])
def test_a_revocation_cannot_be_undone(tmp_path, change):
    with closing(open_store(Location(tmp_path))) as store:
        keys.revoke(store, keys.create(store, "acme", "lab"))
        cable.keep(store, cable.draft())
        edit(store, f"{change} WHERE kind = 'key_revoked'")
        with closing(Current(store.database)) as current, pytest.raises(Altered):
            current.view()


def resign(store, seq, signer, **changes):
    with store.database.writing() as connection:
        entry = ledger.entry_of(connection.execute(LEDGER.select().filter_by(seq=seq)).one())
        body = {k: v for k, v in (entry | changes).items() if k not in ("hash", "signature")}
        row = ledger.row_of(signer.sign(body))
        connection.execute(LEDGER.update().filter_by(seq=seq).values(row))


def test_an_earlier_signing_key_counts_for_its_own_time_and_a_planted_one_never(tmp_path):
    location = Location(tmp_path)
    with closing(open_store(location)) as store:
        old_signer, [old, _] = store.signer, cable.keep(store, cable.draft(), cable.draft())
        replace_signing_key(store.database, location.key_file, "Exposed")

    def read(record):
        with closing(open_store(location)) as store, store.database.reading() as connection:
            return evaluations.find(connection, record.id, None)

    with closing(open_store(location)) as store:
        [new] = cable.keep(store, cable.draft())
        assert (read(old), read(new)) == (old, new)
        resign(store, new.entry["seq"], old_signer)
        forger = Signer.generate()
        resign(store, 1, forger, data={"public_key": forger.public.pem, "reason": "Planted"})
        resign(store, old.entry["seq"], forger)
    for record in (old, new):
        with pytest.raises(Altered):
            read(record)
