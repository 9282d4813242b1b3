"""What a house set on BLS TV costs, beside the same limits as a standard of their own."""

import gc
import tracemalloc
from collections.abc import Iterator
from functools import partial

import orjson

from benchmarks.figures import Figure, medians, ms
from limitline.judging.drafts import check_draft, read_draft
from limitline.rulebook.catalogue import Rulebook
from limitline.rulebook.files import shipped_rulebook
from limitline.rulebook.lineage import linked
from limitline.rulebook.version import RuleVersion

_SETS = 40


def house_sets() -> Iterator[Figure]:
    rulebook = shipped_rulebook()
    base = rulebook.editions("bls-tv")[-1]
    named = {"id": "acme", "version": "1.1"}
    house = named | {"base": {"id": base.id, "version": base.version}}
    house_set = orjson.dumps(house | {"tighten": [{"by": 0.5, "unit": "dB"}]})
    standard = orjson.dumps(base.content | named | {"document": "ACME 1", "derived_from": None})

    ours, peer = medians(3, *(partial(_vetted, body, rulebook) for body in (house_set, standard)))
    behind = f"{ms(ours)} ÷ {ms(peer)}"
    yield Figure("Vetting a house set ÷ a whole standard", ours / peer, "×", behind, at_most=0.2)

    ours, peer = (_bytes_each(body, rulebook) for body in (house_set, standard))
    behind = f"{ours / 1e3:.0f} kB ÷ {peer / 1e3:.0f} kB, each of {_SETS} in use for one type"
    yield Figure("Memory of a house set ÷ a whole standard", ours / peer, "×", behind, at_most=0.1)


def _vetted(body: bytes, rulebook: Rulebook) -> RuleVersion:
    version, _ = read_draft(body, rulebook, "acme")
    check_draft(version, rulebook, run_cases=True)
    return version


def _bytes_each(body: bytes, rulebook: Rulebook) -> float:
    """As a worker holds it: loaded from its stored content."""
    stored = orjson.dumps(_vetted(body, rulebook).content)
    tracemalloc.start()
    held = [linked(orjson.loads(stored), list(rulebook), "acme") for _ in range(_SETS)]
    for version in held:
        version.rules_for("SH-D2")
    gc.collect()
    size, _ = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return size / _SETS
