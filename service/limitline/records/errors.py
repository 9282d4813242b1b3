"""What can go wrong with the store, as opposed to with a document."""

from limitline.messages import say
from limitline.model.refusal import Refusal


class Unavailable(Exception):
    """The database cannot be used just now. The service answers 503."""


class Altered(Unavailable):
    """What is stored is not what was signed. Trying again is no cure, so the answer is 500."""

    def __init__(self, seq: object = None) -> None:
        super().__init__(say("store_gap") if seq is None else say("store_altered", seq=seq))


class Unusable(Exception):
    """The store cannot be opened until an operator does what the message says."""


class Conflict(Refusal):
    """The name is taken by other content. The service answers 409."""


class Forbidden(Refusal):
    """The caller may not do this. The service answers 403."""
