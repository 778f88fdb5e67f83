import pytest

from ictalflow.dataset.bids.conventions import Conventions
from ictalflow.dataset.bids.patients import Patient
from ictalflow.results.patients import outcome_of, write_patient_tables
from ictalflow.results.tables import read_result


def test_groups_are_summarised_and_unknown_columns_stay_behind(tmp_path):
    cells = [("20", "F"), ("30", "f"), ("over 89", "M"), ("50", "M")]
    people = [
        Patient(f"sub-{n}", {"age": age, "sex": sex, "surname": "Placeholder"}, Conventions())
        for n, (age, sex) in enumerate(cells)
    ]
    own = [outcome_of(s) | {"n_contacts": 10 * n} for n, s in enumerate([True, True, False, None])]
    write_patient_tables(tmp_path, people, own)
    table = read_result(tmp_path / "table_patients.tsv")
    assert list(table.columns) == ["participant_id", "outcome", "age", "sex", "n_contacts"]
    summary = read_result(tmp_path / "table_patients_summary.tsv")
    assert list(summary.query("variable == 'patients'").n) == [4, 2, 1]
    good = summary.query("group == 'good'").set_index("variable")
    assert (good["mean"]["age"], good.sd["age"]) == pytest.approx((25, 50**0.5))
    assert (good.category["sex"], good.percent["sex"]) == ("f", 100)
    assert summary.query("group == 'all' and variable == 'age'").n.item() == 3
