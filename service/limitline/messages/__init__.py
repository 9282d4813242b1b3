"""The sentences that users read, by code, in English and Japanese.

Code says a sentence with `say`, in English. Whatever shows it calls `translated`.
"""

from limitline.messages.catalogue import Language, templates
from limitline.messages.message import Message, say, together
from limitline.messages.translation import code_of, translated, with_titles

__all__ = [
    "Language",
    "Message",
    "code_of",
    "say",
    "templates",
    "together",
    "translated",
    "with_titles",
]
