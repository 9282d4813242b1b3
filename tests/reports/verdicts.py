"""Synthetic verdicts and plots, built without the engine."""

from datetime import date

import numpy as np

from limitline.judging.submission import Evaluation
from limitline.model.base import Title
from limitline.model.document import Equipment
from limitline.model.plots import Curve, LimitSegment, Plot
from limitline.model.verdict import Clause, Result, RulesetRef, SampleStatistics, UnitLevel, Verdict

DIGEST = "sha256:" + "5a" * 32
CLAUSE = Clause(document="BLS TV:2023", section="II.1.1 e) 1)", table="20", method="BLT TV-31")


def result(**changes):
    fields = {
        "rule": "SH-D2.distribution_loss",
        "title": Title(en="Distribution loss", ja="分配損失"),
        "quantity": "distribution_loss",
        "conditions": {"port": "out1"},
        "status": "fail",
        "margin": -0.2,
        "measured": 4.2,
        "limit": 4.0,
        "bound": "max",
        "unit": "dB",
        "frequency_hz": 770e6,
        "clause": CLAUSE,
        "basis": "printed",
    }
    return Result(**fields | changes)


def evaluation(*results, plots=(), equipment=None, **changes):
    results = list(results) or [result()]
    fields = {
        "verdict": results[0].status,
        "provisional": False,
        "scope": "submitted",
        "ruleset": RulesetRef(id="bls-tv", version="2023.1", digest=DIGEST),
        "engine_version": "1.0.0",
        "tested_on": date(2026, 11, 30),
        "equipment": Equipment(**{"type": "SH-D2", "model": "DS-2"} | (equipment or {})),
        "decision_rule": "simple",
        "results": results,
    }
    return Evaluation(Verdict(**fields | changes), list(plots))


def plot(x, values, *, limit=4.0, gaps=(), log_x=False, listed=False, index=0):
    x, values = np.asarray(x, float), np.asarray(values, float)
    line = LimitSegment("max", np.array([x.min(), x.max()]), np.array([limit, limit]), False)
    curve = Curve({"port": "out1"}, None, x, values, listed)
    return Plot(index, "frequency", log_x, [curve], [line], list(gaps))


def sample_of(*levels, k=1.52):
    mean, deviation = np.mean(levels), np.std(levels, ddof=1)
    bound = mean + k * deviation
    statistics = SampleStatistics(
        n=len(levels),
        mean=mean,
        standard_deviation=deviation,
        k=k,
        k_source="printed",
        bound=bound,
        margin=56 - bound,
        applied_to="each_frequency",
        units=[UnitLevel(sample=f"SN-{n}", level=level) for n, level in enumerate(levels, 1)],
        clause=CLAUSE,
    )
    return result(statistics=statistics, measured=bound, limit=56, margin=56 - bound, unit="dBµV")
