import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ictalflow.graph.zones import contiguous_zones, zone_percentile

NAMES = [f"{stem}{number}" for stem in ("A", "B", "A'") for number in range(1, 11)]


def around(name, size, names=NAMES, mm=None):
    return set(np.array(names)[contiguous_zones(names, size, mm)[names.index(name)]])


def test_without_coordinates_a_zone_runs_along_its_electrode_and_then_fills_one_other():
    assert around("A10", 3) == {"A8", "A9", "A10"}
    assert around("A'1", 13) - {*NAMES[20:]} in ({"A1", "A2", "A3"}, {"B1", "B2", "B3"})
    assert all(around(name, 13) == around(name, 13, NAMES[::-1]) for name in NAMES[::10])


def test_a_zone_of_several_electrodes_is_rarely_extreme_without_coordinates():
    rng, sizes = np.random.default_rng(0), [30, 8, 4, 4, 4, 4, 4, 4, 4, 4, 6, 8]
    electrode = np.repeat(np.arange(12), sizes)
    names = [f"{chr(65 + e)}{n}" for e, size in enumerate(sizes) for n in range(size)]
    found = []
    for _ in range(400):
        values = rng.normal(size=12)[electrode] + 0.7 * rng.normal(size=len(names))
        zone = np.isin(electrode, rng.choice(12, 4, replace=False))
        found.append(zone_percentile(values, zone, names))
    assert np.mean(np.array(found) > 95) < 0.09


@pytest.mark.parametrize("form", ["{s}{n}-{s}{m}", "{s}{n}-{m}", "EEG {s} 0{n}-Ref", "F1{s}{n}'"])
def test_recorders_names_and_pairs_keep_their_order(form):
    names = [form.format(s=s, n=n, m=n + 1) for n in (9, 1, 10, 2) for s in "AB"]
    assert around(names[0], 2, names) == {names[0], names[4]}


def test_coordinates_outrank_names_and_a_contact_without_any_stays_on_its_electrode():
    mm = np.array([[10.0 * (i % 10), i // 10, 0] for i in range(30)])
    mm[9] = np.nan
    assert around("A1", 3, mm=mm) == {"A1", "B1", "A'1"}
    assert around("A10", 3, mm=mm) == {"A8", "A9", "A10"}


def test_a_planted_zone_leads_and_contacts_without_a_value_do_not_count():
    zone = np.isin(NAMES, ["B4", "B5", "B6"])
    values = np.where(zone, 1.0, 0.0)
    values[:10] = np.nan
    assert zone_percentile(values, zone, NAMES) == pytest.approx(100 * 19.5 / 20)
    assert np.isnan(zone_percentile(values, np.isin(NAMES, ["A1"]), NAMES))


@settings(derandomize=True, max_examples=15, deadline=None)
@given(st.integers(0, 1000), st.integers(1, 29))
def test_the_zones_themselves_average_the_fiftieth_percentile(seed, size):
    rng = np.random.default_rng(seed)
    values, mm = rng.integers(0, 5, 30), rng.normal(size=(30, 3))
    zones = contiguous_zones(NAMES, size, mm)
    assert (zones.sum(axis=1) == size).all()
    assert np.mean([zone_percentile(values, z, NAMES, mm) for z in zones]) == pytest.approx(50)
