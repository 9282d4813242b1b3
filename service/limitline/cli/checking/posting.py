"""Posting the inputs to a service. Running the same command again stores nothing twice."""

import hashlib
import uuid
from functools import cache

from limitline.cli.connection import Connection, NoReply, read_as
from limitline.judging.submission import Submission
from limitline.judging.terms import as_partial_document
from limitline.model.approvals import Standing
from limitline.model.campaigns import Campaign
from limitline.model.definitions import Setup
from limitline.model.document import Document
from limitline.model.verdict import Verdict

# The service objects to this one unit, and may well take the next.
_OF_ONE_UNIT = (409, 413, 422, 500)


class Poster:
    def __init__(self, connection: Connection, *, again: bool) -> None:
        """`again`: store even what was stored before."""
        self.connection = connection
        self._again = again
        self._stored_document = cache(self._fetch_document)
        self.stopped = False
        """The service is out of reach or refuses the key, so no further unit is tried."""
        self.stored_before = 0

    def post(self, submission: Submission) -> tuple[Verdict, Standing | None]:
        """The verdict, and for a unit that was stored before, whether that record still holds."""
        key = str(uuid.uuid4()) if self._again else _key_for(submission)
        try:
            reply = self.connection.post("evaluations", submission=submission, key=key)
        except NoReply:
            self.stopped = True
            raise
        self.stopped = reply.status_code not in (201, *_OF_ONE_UNIT)
        verdict = read_as(Verdict, reply)
        if "idempotent-replayed" not in reply.headers:
            return verdict, None
        self.stored_before += 1
        reply = self.connection.get("evaluations", str(verdict.id), "standing")
        # A service of release 1.0.0 has no such route, and voids nothing.
        return verdict, None if reply.status_code == 404 else read_as(Standing, reply)

    def beneath(self, document: Document) -> list[Document]:
        """The documents of its set-up and its campaign, as the service holds them."""
        openings = []
        if document.campaign:
            openings = [self._stored_document("campaigns", document.campaign)]
        setup = document.setup or next((opening.setup for opening in openings), None)
        return [self._stored_document("setups", setup), *openings] if setup else openings

    def _fetch_document(self, collection: str, name: str) -> Document:
        reply = self.connection.get(collection, name)
        stored = read_as(Setup, reply) if collection == "setups" else read_as(Campaign, reply)
        return as_partial_document(stored.document)


def _key_for(submission: Submission) -> str:
    """The same for the same content, on any day and from any machine."""
    digest = hashlib.sha256(hashlib.sha256(submission.document).digest())
    for name, upload in sorted(submission.files.items()):
        for piece in (name.encode(), upload.filename.encode(), upload.data):
            digest.update(hashlib.sha256(piece).digest())
    return f"content-{digest.hexdigest()}"
