import pytest
from pydantic import ValidationError
from pytest import approx

from limitline.model.refusal import Refusal
from tests.building.annex import diagram_of


def building(*chain, at=(1000,), band="satellite", **more):
    signal = {"frequencies_mhz": at if isinstance(at, str) else list(at), "level_dbuv": 60}
    signal |= {"cin_db": -20} if band == "satellite" else {}
    return {"signals": {band: signal | more.pop("signal", {})}, "chain": list(chain), **more}


def last(*chain, reading="held", **more):
    return diagram_of(building(*chain, **more), reading)[0].stages[-1]


def test_a_shared_edge_takes_the_stricter_limit():
    assert last({"part": "ｓｈ－ｄ６"}, at=[1489, 1489.001]).gain_db == [-12, -14]


def test_channel_names_stand_for_frequencies_and_keep_their_own_levels():
    stated = building({"loss_db": 1}, at=["nd23", "ＢＳ－１"], signal={"level_dbuv": [70, 60]})
    diagram, _ = diagram_of(stated)
    columns = [(column.channel, column.frequency_hz) for column in diagram.columns]
    assert columns == [("BS-1", 1049.48e6), ("ND23", 3206e6)]
    assert diagram.stages[-1].level_dbuv == [59, 69]


def test_the_whole_plan_has_fifty_channels():
    assert len(last({"part": "SH-D2"}, at="channels").gain_db) == 50


def test_a_cable_runs_with_the_square_root_of_frequency_between_its_points():
    own = {"mine": {"frequencies_mhz": [900, 2500], "loss_db_per_km": [100, 200]}}
    stage = last({"cable": "mine", "length_m": 100}, at=[1600], cables=own)
    assert (stage.gain_db, stage.basis) == ([-15], ["declared"])
    assert last({"cable": "5C", "length_m": 1}, at=[1000, 1100]).basis == ["printed", "policy"]


def test_a_mixer_passes_each_band_through_its_own_port():
    assert last({"part": "SH-M"}, at=[3224]).gain_db == [-3.5]
    assert last({"part": "SH-M"}, band="uhf", at=[470]).gain_db == [-1.3]


def test_an_inferred_loss_is_marked_with_its_other_readings():
    outlet = {"part": "SH-77FS", "conditions": {"switch": "two_way"}}
    diagram, _ = diagram_of(building(outlet, at=[1200, 3224]))
    stage = diagram.stages[-1]
    assert (stage.basis, stage.alternatives_db) == (["inferred", "printed"], [[-7, -9], []])
    assert "inferred cells" in diagram.notes[0]
    levels = [last(outlet, at=[1200], reading=r).level_dbuv for r in ("lowest", "held", "highest")]
    assert levels == [[51], [54], [54]]


def test_a_booster_posts_its_headroom_and_its_cin_follows_the_hardest_driven_carrier():
    stated = building({"part": "SH-1"}, at=[1000, 3224], signal={"level_dbuv": [60, 69]})
    diagram, (headroom, level, _) = diagram_of(stated)
    assert (headroom.quantity, headroom.values) == ("booster_headroom", [8, -1])
    assert level.values == [95, 114]
    assert diagram.stages[1].own_cin_db == approx([-20, -20])


def test_a_catv_booster_is_rated_for_digital_signals():
    assert last({"part": "CATV-1E"}, band="uhf", at=[470]).rated_output_dbuv == [97]


def test_a_gain_reduction_past_the_promised_range_is_remarked():
    booster = {"part": "SH-1", "settings": {"satellite": {"gain_reduction_db": 12}}}
    assert "a range of only 10 dB" in diagram_of(building(booster))[0].notes[0]


LOSS = {"loss_db": 1}
LINK, SIGNAL = "/building/chain/0", "/building/signals/satellite"


@pytest.mark.parametrize(
    ("stated", "pointer", "words"),
    [
        (building({"part": "CS-7F-RWE"}, at=[2681]), f"{LINK}/part", "none is extrapolated"),
        (building({"part": "SH-1"}, band="uhf", at=[470]), f"{LINK}/part", "no minimum gain"),
        (building({"cable": "5C", "length_m": 1}, band="fm", at=[80]), f"{LINK}/cable", "from 90"),
        (building({"cable": "S-7C-FV", "length_m": 1}), f"{LINK}/cable", "Did you mean"),
        (building({"part": "SH-D44"}), f"{LINK}/part", "Did you mean 'SH-D4'"),
        (building({"part": "SHA-75"}), f"{LINK}/part", "goes in `signals`"),
        (building({"part": "SH-C4"}), f"{LINK}/path", "through or tap"),
        (building({"part": "SH-D4", "path": "tap"}), f"{LINK}/path", "is through"),
        (building({"part": "SH-7FS(1)"}), f"{LINK}/conditions", "depends on switch"),
        (
            building({"part": "SH-7FS(1)", "conditions": {"switch": "up"}}),
            f"{LINK}/conditions/switch",
            "two_way",
        ),
        (building({"part": "SH-D2", "settings": {"fm": {}}}), f"{LINK}/settings", "no controls"),
        (building({"part": "SH-1", "settings": {"bs": {}}}), f"{LINK}/settings/bs", "Unknown band"),
        (
            building({"part": "SH-P1", "settings": {"uhf": {"tilt_db": 1}}}, band="uhf", at=[470]),
            f"{LINK}/settings/uhf",
            "unamplified",
        ),
        (building({"loss_db": {"fm": 1}}), f"{LINK}/loss_db", "in satellite too"),
        (building(LOSS, at=[950]), f"{SIGNAL}/frequencies_mhz/0", "outside this band"),
        (building(LOSS, at=["BS-25"]), f"{SIGNAL}/frequencies_mhz/0", "Unknown channel"),
        (building(LOSS, at=[3206, "ND23"]), f"{SIGNAL}/frequencies_mhz/1", "twice"),
        (building(LOSS, signal={"level_dbuv": [1, 2]}), f"{SIGNAL}/level_dbuv", "2 values for 1"),
        (building(LOSS, signal={"cin_db": None}), f"{SIGNAL}/cin_db", "State `cin_db`"),
        (building(LOSS, signal={"cin_db": 20}), f"{SIGNAL}/cin_db", "is negative"),
        (
            building(LOSS, signal={"level_dbuv": None, "dish": {"eirp_dbw": 60, "diameter_m": 75}}),
            f"{SIGNAL}/dish/diameter_m",
            "in metres",
        ),
        (
            building(LOSS, signal={"level_dbuv": None, "dish": {"diameter_m": 0.75}}),
            f"{SIGNAL}/dish/eirp_dbw",
            "State `eirp_dbw`",
        ),
    ],
)
def test_what_cannot_be_worked_out_is_refused_at_its_place(stated, pointer, words):
    with pytest.raises(Refusal) as refused:
        diagram_of(stated)
    (fault,) = refused.value.faults
    assert fault.pointer == pointer
    assert words in fault.detail


@pytest.mark.parametrize(
    ("link", "words"),
    [
        ({"part": "SH-1", "settings": {"satellite": {"tilt_db": -3}}}, "positive number: 3"),
        ({"part": "SH-D2", "loss_db": 3}, "exactly one"),
        ({"cable": "5C"}, "go together"),
    ],
)
def test_a_malformed_link_is_refused(link, words):
    with pytest.raises(ValidationError, match=words):
        diagram_of(building(link))
