"""Each analysis's main result in a sentence or two, from the test that its controls support."""

from collections.abc import Callable, Iterator

from ictalflow.analyses.outcome.patients import MODEL as COVARIATES
from ictalflow.figures.words import OUTCOMES, in_words
from ictalflow.report.answer import Line
from ictalflow.report.findings import Findings, records, rows_where
from ictalflow.report.methods.wording import counted, listed
from ictalflow.report.own_results import ROBUST_EFFECT
from ictalflow.report.phrases import inline, p_value, signed, with_interval

Sentences = Iterator[str]


def _outcome(findings: Findings) -> Sentences:
    rows = rows_where(findings.group_table("outcome", "summary"), metric="auc", level="patient")
    for row in [own for own in rows if own["feature"] != COVARIATES and own["mean"] is not None][
        :1
    ]:
        yield (
            f"A forest on {inline(in_words(row['feature']))} tells the outcomes of patients that "
            f"it never saw with an AUC of {with_interval(row, 'mean', 'low', 'high')}."
        )
        tests = rows_where(
            findings.group_table("outcome", "separation"), level="patient", feature=row["feature"]
        )
        p = next((own.get("p_beyond_covariates") for own in tests), None)
        for plain in (
            own for own in rows if own["feature"] == COVARIATES and row["gain"] is not None
        ):
            yield (
                f"Covariates alone, with no signal, reach {plain['mean']:.2f}, so the gain is "
                f"{with_interval(row, 'gain', 'gain_low', 'gain_high')}."
            )
        yield from [] if p is None else [f"Allowing for covariates, {p_value(p)}."]


def _interictal(findings: Findings) -> Sentences:
    for network in records(findings.group_table("interictal", "networks"))[:1]:
        key = {name: network[name] for name in ("network", "baseline")}
        for row in rows_where(findings.group_table("interictal", "outcome"), **key):
            if row["auc"] is not None and row["p_size_adjusted"] is not None:
                yield (
                    f"Sparing strong contacts ({inline(in_words(row['network']))}) marks a poor "
                    f"outcome with an AUC of {with_interval(row, 'auc', 'ci_low', 'ci_high')}, in "
                    f"{counted(row['n_patients'], 'patient')}. Allowing for the size of the "
                    f"resection, {p_value(row['p_size_adjusted'])}."
                )


def _spikes(findings: Findings) -> Sentences:
    for row in rows_where(findings.group_table("spikes", "contingency"), level="high"):
        if row["p_size_adjusted"] is not None:
            patients = counted(int(row["n_size_adjusted"]), "patient")
            points = 100 * row["effect_size_adjusted"]
            yield (
                f"Allowing for the size of the resection, good outcomes had {abs(points):.0f} "
                f"percentage points {'more' if points >= 0 else 'fewer'} of their high-outflow "
                f"contacts removed than poor ones, in {patients} "
                f"({p_value(row['p_size_adjusted'])})."
            )
            values = [
                f"{key.upper()} {row[key]:.2f} (chance {row[f'{key}_chance']:.2f})"
                for key in ("ppv", "npv")
                if None not in (row[key], row[f"{key}_chance"])
            ]
            yield from [f"Removing them all has {listed(values)}."] if values else []


def _sampling(findings: Findings) -> Sentences:
    conditions = findings.group_table("sampling", "conditions")
    if conditions.empty:
        return
    main = conditions[conditions.main].drop(columns=["n_patients", "main"])
    table = findings.group_table("sampling", "reliability_summary").merge(main)
    table = table[table.scheme == "random"].dropna(subset="reliability")
    if len(table):
        rows = records(
            table[table.removed_percent == table.removed_percent.min()].sort_values("reliability")
        )
        low, high = (
            f"{row['reliability']:.2f} ({inline(in_words(row['metric']))})"
            for row in (rows[0], rows[-1])
        )
        yield (
            f"Without a random {rows[0]['removed_percent']:g}% of the contacts, graph metrics have "
            f"a reliability from {low} to {high}, in "
            f"{counted(max(row['n_patients'] for row in rows), 'patient')}. Noise scores high "
            "too, so this does not show that a metric is meaningful."
        )


def _resection(findings: Findings) -> Sentences:
    table = findings.group_table("resection", "effects")
    rows = (
        table[(table.marker == ROBUST_EFFECT) & (table.phase == "after")] if len(table) else table
    )
    if len(rows := rows.dropna(subset="cohens_d") if len(rows) else rows):
        outcomes = rows.success.map(lambda own: OUTCOMES.get(own, "Unknown outcome").lower())
        each = []
        for words, own in rows.groupby(outcomes):
            effects = own.groupby("participant_id").cohens_d.mean()
            each.append(
                f"{(effects > 0).sum()} of {len(effects)} with {words} "
                f"(median d = {signed(effects.median())})"
            )
        yield f"After surgery, robust fragility fell in {listed(each)}."


def _simulation(findings: Findings) -> Sentences:
    rows = rows_where(findings.group_table("simulation", "summary"), marker="fragility")
    if each := [
        f"{with_interval(row, 'beyond_sham', 'beyond_low', 'beyond_high')} if {row['scenario']}"
        for row in rows
        if row["beyond_sham"] is not None
    ]:
        yield f"Beyond its sham, a simulated resection lowers fragility by d = {listed(each)}."


def _scalp(findings: Findings) -> Sentences:
    for row in records(findings.group_table("scalp", "comparison")):
        found = counted(len(findings.group_table("scalp", "findings")), "difference")
        yield f"Networks of {row['first']} and {row['second']} show {found}."


HEADLINES: dict[str, tuple[str, Callable[[Findings], Sentences]]] = {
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
    said = {name: (topic, " ".join(words(findings))) for name, (topic, words) in HEADLINES.items()}
    return {name: Line(topic, "", text) for name, (topic, text) in said.items() if text}
