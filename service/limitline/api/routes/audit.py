"""The ledger, its signed head, and the key that checks them."""

from typing import Literal

from fastapi import Response

from limitline.api import shapes
from limitline.api.query import Cursor, Limit
from limitline.api.replies import as_json, gives, router_for
from limitline.api.service import Admitted, Running
from limitline.records import ledger
from limitline.records.listing import read_cursor

router = router_for("Ledger", "/v1/ledger")


@router.get("", responses={200: gives(shapes.LedgerPage, "One page.")})
def list_ledger(
    call: Admitted,
    kind: ledger.Kind | None = None,
    limit: Limit = 100,
    cursor: Cursor = None,
    order: Literal["oldest", "newest"] = "oldest",
) -> Response:
    """An auditor reads every entry; others read those of their own organisation."""
    after = read_cursor(cursor)[0] if cursor else None
    with call.database.reading() as connection:
        found = ledger.entries(
            connection,
            after=after,
            limit=limit + 1,
            org=call.caller.sees,
            kind=kind,
            newest_first=order == "newest",
        )
    following = str(found[limit - 1]["seq"]) if len(found) > limit else None
    return as_json({"items": found[:limit], "next": following})


@router.get("/checkpoint", responses={200: gives(shapes.Checkpoint, "The signed head.")})
def get_checkpoint(call: Admitted) -> Response:
    """Keep it elsewhere: `limitline verify --checkpoint` then finds a cut or rewritten tail."""
    with call.database.reading() as connection:
        return as_json(ledger.checkpoint(connection, call.service.store.signer))


@router.get("/public-key", responses={200: gives(shapes.SigningKeys, "The key in use.")})
def get_public_key(service: Running) -> Response:
    own = service.store.signer.public
    with service.store.database.reading() as connection:
        others = [key for key in ledger.public_keys(connection) if key.pem != own.pem]
    earlier = [shapes.SigningKey(key_id=key.key_id, public_key=key.pem) for key in others]
    return as_json(shapes.SigningKeys(key_id=own.key_id, public_key=own.pem, earlier=earlier))
