"""The whole report: each patient's page, then the cohort's."""

from collections.abc import Callable, Sequence
from pathlib import Path

import pandas as pd

from ictalflow.analyses.regions.implants import by_participant, implants_of
from ictalflow.analyses.regions.locating import tabled_points
from ictalflow.dataset.recording import Recording
from ictalflow.progress import tracked
from ictalflow.report.cohort import write_cohort
from ictalflow.report.figures import copy_figures
from ictalflow.report.findings import Findings
from ictalflow.report.own_results import own_results
from ictalflow.report.patient import Person, write_patient


def write_pages(
    findings: Findings,
    names: Sequence[str],
    markers: pd.DataFrame,
    opened: Callable[[str], Recording],
    simulated: bool,
    folder: Path,
) -> None:
    """Write the figures, index.html, and a page for everyone with a recording or a result.

    `names` are the recordings that can be `opened`, and `markers` the rows of every marker.
    """
    figures = {
        analysis.name: copy_figures(analysis.name, analysis.steps, findings.results, folder)
        for analysis in findings.analyses
    }
    real = [analysis for analysis in findings.analyses if analysis.name != "simulation"]
    others = {name.partition("_")[0] for analysis in real for name in analysis.done}
    results, tabled, lines = own_results(findings), tabled_points(findings.config), []
    for who, own, rows in tracked(by_participant(names, markers, others), "pages"):
        theirs = [one for some in figures.values() for one in some if one.subject == who]
        implants = implants_of(who, [opened(name) for name in own], rows)
        person = Person(implants, theirs, results.get(who, []), tabled.get(who, {}), simulated)
        lines += [write_patient(findings, person, implant, folder) for implant in implants]
    write_cohort(findings, lines, figures, simulated, folder)
