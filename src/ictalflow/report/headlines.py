"""Each analysis's main result in a sentence or two, from the test that its controls support."""

from collections.abc import Callable

from ictalflow.analyses.outcome.patients import MODEL as COVARIATES
from ictalflow.figures.words import OUTCOMES, in_words
from ictalflow.report.answer import Line
from ictalflow.report.findings import Findings, records, rows_where
from ictalflow.report.methods.wording import counted, listed
from ictalflow.report.own_results import FELL, ROBUST_EFFECT, change
from ictalflow.report.phrases import ALPHA, inline, p_value, with_interval

# The p-value that decides, where there is one, and the words. None where there is no result.
Result = tuple[float | None, str] | None


def _in_its_direction(p: float, expected: bool, text: str) -> Result:
    """A two-sided p that is small for the opposite effect does not show the claim."""
    if expected or p >= ALPHA:
        return p, text
    return 1.0, f"{text} That is the wrong way round."


def _outcome(findings: Findings) -> Result:
    rows = rows_where(findings.group_table("outcome", "summary"), metric="auc", level="patient")
    scored = {row["feature"]: row for row in rows if row["mean"] is not None}
    plain = scored.pop(COVARIATES, None)
    if not scored:
        return None
    feature, row = next(iter(scored.items()))
    said = [
        f"On patients that it never saw, a forest on {inline(in_words(feature))} has an AUC of "
        f"{with_interval(row, 'mean', 'low', 'high')}."
    ]
    # A gain over less than chance would flatter.
    if plain and plain["mean"] <= 0.5:
        said.append("Covariates alone predict nothing.")
    elif plain and row["gain"] is not None:
        said.append(
            f"Covariates alone, with no signal, reach {plain['mean']:.2f}, so the gain is "
            f"{with_interval(row, 'gain', 'gain_low', 'gain_high')}."
        )
    tests = findings.group_table("outcome", "separation")
    own = rows_where(tests, level="patient", feature=feature)
    p = own[0]["p_beyond_covariates"] if own else None
    return p, " ".join(said if p is None else [*said, f"Allowing for covariates, {p_value(p)}."])


def _interictal(findings: Findings) -> Result:
    for network in records(findings.group_table("interictal", "networks"))[:1]:
        key = {name: network[name] for name in ("network", "baseline")}
        for row in rows_where(findings.group_table("interictal", "outcome"), **key):
            if row["auc"] is not None and (p := row["p_size_adjusted"]) is not None:
                return _in_its_direction(
                    p,
                    row["auc_size_adjusted"] > 0.5,
                    f"As a sign of a poor outcome, sparing strong contacts "
                    f"({in_words(row['network'])}) has an AUC of "
                    f"{with_interval(row, 'auc', 'ci_low', 'ci_high')}, in "
                    f"{counted(row['n_patients'], 'patient')}. Allowing for the size of the "
                    f"resection, it is {row['auc_size_adjusted']:.2f} ({p_value(p)}).",
                )
    return None


def _spikes(findings: Findings) -> Result:
    for row in rows_where(findings.group_table("spikes", "contingency"), level="high"):
        if (p := row["p_size_adjusted"]) is not None:
            points = 100 * row["effect_size_adjusted"]
            values = [
                f"{key.upper()} {row[key]:.2f} (chance {row[f'{key}_chance']:.2f})"
                for key in ("ppv", "npv")
                if None not in (row[key], row[f"{key}_chance"])
            ]
            return _in_its_direction(
                p,
                points > 0,
                f"Allowing for the size of the resection, good outcomes had {abs(points):.0f} "
                f"percentage points {'more' if points >= 0 else 'fewer'} of their high-outflow "
                f"contacts removed than poor ones, in "
                f"{counted(int(row['n_size_adjusted']), 'patient')} ({p_value(p)})."
                + (f" As a sign of the outcome, removal has {listed(values)}." if values else ""),
            )
    return None


def _sampling(findings: Findings) -> Result:
    conditions = findings.group_table("sampling", "conditions")
    if conditions.empty:
        return None
    main = conditions[conditions.main].drop(columns=["n_patients", "main"])
    table = findings.group_table("sampling", "reliability_summary").merge(main)
    table = table[table.scheme == "random"].dropna(subset="reliability")
    least = table[table.removed_percent == table.removed_percent.min()]
    if not (rows := records(least.sort_values("reliability"))):
        return None
    low, high = (f"{row['reliability']:.2f} ({row['metric']})" for row in (rows[0], rows[-1]))
    return None, (
        f"Without a random {rows[0]['removed_percent']:g}% of the contacts, graph metrics have a "
        f"reliability from {low} to {high}, in {counted(least.n_patients.max(), 'patient')}. "
        "Noise scores high too, so this does not show that a metric is meaningful."
    )


def _resection(findings: Findings) -> Result:
    table, groups = findings.group_table("resection", "effects"), {}
    for row in reversed(rows_where(table, marker=ROBUST_EFFECT, phase="after")):
        if row["cohens_d"] is not None:
            outcome = OUTCOMES.get(row["success"], "Unknown outcome").lower()
            groups[row["participant_id"]] = outcome, change(row) == FELL
    each = [
        f"{fell.count(True)} of {counted(len(fell), 'patient')} with {outcome}"
        for outcome in sorted({outcome for outcome, _ in groups.values()})
        for fell in [[own for theirs, own in groups.values() if theirs == outcome]]
    ]
    text = "In the first recording after surgery, robust fragility had clearly fallen in"
    return (None, f"{text} {listed(each)}.") if each else None


def _simulation(findings: Findings) -> Result:
    each = [
        f"{with_interval(row, 'beyond_sham', 'beyond_low', 'beyond_high')} if {row['scenario']}"
        for row in rows_where(findings.group_table("simulation", "summary"), marker="fragility")
        if row["beyond_sham"] is not None
    ]
    text = "Beyond its sham, a simulated resection lowers fragility by d ="
    return (None, f"{text} {listed(each)}.") if each else None


def _scalp(findings: Findings) -> Result:
    for row in records(findings.group_table("scalp", "comparison")):
        groups = f"{row['first']} ({row['n_first']}) and {row['second']} ({row['n_second']})"
        if row["smallest_p"] >= row["q_threshold"]:
            return None, f"There are too few people to compare {groups}."
        unlike = " Their recordings differ in channels or length, which alone gives differences."
        return row["findings_p"] if row["matched"] else None, (
            f"Networks of {groups} show {counted(row['n_findings'], 'difference')}, where chance "
            f"gives {row['findings_by_chance']:.0f} ({p_value(row['findings_p'])}). Correcting for "
            f"every test leaves {row['n_corrected'] or 'none'}.{'' if row['matched'] else unlike}"
        )
    return None


HEADLINES: dict[str, tuple[str, Callable[[Findings], Result]]] = {
    "outcome": ("Outcome from seizures", _outcome),
    "interictal": ("Interictal networks", _interictal),
    "spikes": ("Spike networks", _spikes),
    "resection": ("Before and after surgery", _resection),
    "simulation": ("Virtual resections", _simulation),
    "sampling": ("Electrode sampling", _sampling),
    "scalp": ("Scalp networks", _scalp),
}


def headlines(findings: Findings) -> dict[str, Line]:
    """By analysis, for those that have a result for the cohort."""
    lines = {}
    for name, (topic, result_of) in HEADLINES.items():
        if result := result_of(findings):
            p, text = result
            verdict = "" if p is None else "Beyond chance." if p < ALPHA else "Not shown."
            lines[name] = Line(topic, verdict, text)
    return lines
