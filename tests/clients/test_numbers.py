"""What a bench holds in memory reaches the service as the same readings, or not at all."""

import array
import json
import math
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

from limitline_client import Refused
from tests.clients import splitter


@pytest.mark.parametrize(
    "form",
    [
        np.asarray,
        list,
        tuple,
        np.ma.array,
        lambda v: array.array("d", v),
        np.ndarray.tolist,
        lambda values: [Decimal(str(value)) for value in values],
    ],
)
def test_arrays_and_sequences_give_the_same_margin(client, form):
    verdict = client.evaluate(splitter.document(form(splitter.loss_db(3.9))), store=False)
    assert (verdict.passed, verdict.results[0].margin) == (True, pytest.approx(0.1))


@pytest.mark.parametrize("dtype", ["<f4", ">f4"])
def test_a_single_precision_reading_at_the_limit_is_at_the_limit(client, dtype):
    values = splitter.loss_db(dtype=dtype)
    values[0] = 4.3  # The limit at 10 MHz.
    assert float(values[0]) > 4.3
    assert client.evaluate(splitter.document(values), store=False).passed
    values[0] = np.nextafter(values[0], np.float32(5))
    assert client.evaluate(splitter.document(values), store=False).verdict == "fail"


@pytest.mark.parametrize("form", [pd.Series, pd.array, pd.Index])
def test_pandas_own_single_precision_is_not_widened_and_its_na_is_a_hole(client, form):
    values = form([4.3, *splitter.loss_db()[1:]], dtype="Float32")
    assert client.evaluate(splitter.document(values), store=False).passed
    values = form(splitter.loss_db(math.nan), dtype="Float32")
    assert client.evaluate(splitter.document(values), store=False).verdict == "incomplete"


@pytest.mark.parametrize(
    "values",
    [
        splitter.loss_db(math.nan),
        splitter.loss_db(math.nan, np.float32),
        splitter.loss_db(math.nan).tolist(),
        np.ma.masked_greater(splitter.loss_db(3.9), 3.8),
        splitter.loss_db() * math.nan,
    ],
    ids=["array", "single", "list", "masked", "all"],
)
def test_nan_in_a_sweep_is_a_hole(client, values):
    verdict = client.evaluate(splitter.document(values), store=False)
    assert (verdict.verdict, verdict.results[0].reason) == ("incomplete", "coverage")


def test_nan_among_found_emissions_is_not_an_empty_search(client):
    document = json.loads(splitter.TOUCHSTONE_DOCUMENT.read_bytes()) | {"scope": "submitted"}
    leakage = document["measurements"][1]
    document["measurements"] = [leakage | {"values": np.array([21.4, math.nan, 31.2])}]
    assert client.evaluate(document, store=False).verdict == "incomplete"


def test_nan_among_a_methods_inputs_does_not_pass(client):
    inputs = {"enr_db": 5.2, "loss_db": 0.2, "on_dbm": [-30.1] * 6, "off_dbm": [-35.6] * 6}
    reading = {"quantity": "noise_figure", "method": "y_factor", "inputs": inputs}
    reading |= {"frequency_unit": "GHz", "frequencies": [11.7, 11.85, 12, 12.25, 12.5, 12.75]}
    document = splitter.document() | {"equipment": {"type": "SHA-75"}, "measurements": [reading]}
    assert client.evaluate(document, store=False).passed
    inputs["on_dbm"][1] = math.nan
    assert client.evaluate(document, store=False).verdict == "incomplete"


@pytest.mark.parametrize(
    ("field", "value", "pointer"),
    [
        ("uncertainty", math.nan, "uncertainty is NaN"),
        ("uncertainty", np.float32("nan"), "uncertainty is NaN"),
        ("uncertainty", np.ma.masked, "uncertainty is NaN"),
        ("value", np.float64("nan"), "value is NaN"),
        ("frequencies", [10, math.nan], "frequencies/1 is NaN"),
        ("corrections", [{"values": [math.nan]}], "corrections/0/values/0 is NaN"),
        ("values", splitter.loss_db(math.inf), "values/245 is inf"),
        ("values", splitter.loss_db(-math.inf), "values/245 is -inf"),
    ],
)
def test_infinity_and_any_other_nan_are_never_sent(client, field, value, pointer):
    document = splitter.document()
    document["measurements"][0][field] = value
    with pytest.raises(ValueError, match=f"/measurements/0/{pointer}"):
        client.evaluate(document)


def test_complex_readings_are_not_cut_to_their_real_part(client):
    with pytest.raises(TypeError, match=r"values/0: .* magnitude"):
        client.evaluate(splitter.document(splitter.loss_db() + 1j))


def test_a_matrix_is_not_flattened(client):
    with pytest.raises(Refused, match="values"):
        client.evaluate(splitter.document(splitter.loss_db().reshape(-1, 2)))
