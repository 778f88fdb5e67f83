"""The comparison of markers, as the cohort's page shows it."""

from collections.abc import Iterator
from typing import Any

from ictalflow.figures.words import in_words
from ictalflow.markers.declaration import YARDSTICK
from ictalflow.report.answer import Line
from ictalflow.report.findings import Findings, records
from ictalflow.report.methods.wording import counted
from ictalflow.report.phrases import ALPHA, inline, opening, some, with_interval

Row = dict[str, Any]
QUESTIONS = {
    "onset_zone": "Finds the onset zone",
    "beyond_amplitude": "Beyond amplitude",
    "outcome": "Predicts the outcome",
}


def _rows(findings: Findings) -> Iterator[Row]:
    """A result stands if its corrected p is small, and enough patients are behind it."""
    for row in records(findings.group_table("markers", "summary")):
        if row["auc"] is not None and (row["marker"], row["question"]) != (
            YARDSTICK,
            "beyond_amplitude",
        ):
            small = row["p_corrected"] is not None and row["p_corrected"] < ALPHA
            title = findings.titles.get(row["marker"]) or in_words(row["marker"])
            yield row | {"title": title, "stands": small and not row["note"]}


def comparison_table(findings: Findings) -> dict[str, Any]:
    """A line per marker, the best at the first question first, and the questions that have data."""
    lines: dict[str, Row] = {}
    for row in _rows(findings):
        lines.setdefault(row["title"], {})[row["question"]] = row
    asked = {
        key: words for key, words in QUESTIONS.items() if any(key in own for own in lines.values())
    }
    notes = (row["note"] for own in lines.values() for row in own.values())
    return {"lines": lines, "questions": asked, "notes": list(dict.fromkeys(filter(None, notes)))}


def comparison_lines(findings: Findings) -> Iterator[Line]:
    """Each question's answer."""
    every = list(_rows(findings))
    for question, topic in QUESTIONS.items():
        if not (rows := [row for row in every if row["question"] == question]):
            continue
        best = next((row for row in rows if row["marker"] == row["best"]), rows[0])
        text = (
            f"{opening(best['title'])} scores highest of {counted(len(rows), 'marker')}, with an "
            f"AUC of {with_interval(best, 'auc', 'auc_low', 'auc_high')} in "
            f"{counted(int(best['n_patients']), 'patient')}."
        )
        above, below = (
            [inline(row["title"]) for row in rows if row["stands"] and (row["auc"] > 0.5) == side]
            for side in (True, False)
        )
        said = [text]
        said += [f"Above chance, allowing for their number: {some(above)}."] if above else []
        said += [f"Below chance, and so the wrong way round: {some(below)}."] if below else []
        verdict = "Yes." if above else "Too few patients." if best["note"] else "Not shown."
        yield Line(topic, verdict, " ".join(said))
