"""What follows from a study's recorded tables, with no model fitted again."""

from functools import partial
from typing import Any

import pandas as pd

from fclib import source
from fclib.arguments import check_option
from fclib.replication import claims, layout, store, verdicts
from fclib.replication.claims import Claims
from fclib.replication.store import Store

RESAMPLES, FEWER_RESAMPLES = 500, 200  # for a main run, and for any other at the paper's size


def judged(
    study: Store, rules: Claims, variant: str | None, resamples: int = 0
) -> dict[str, pd.DataFrame]:
    """A recording's verdicts and effects, from its tables and today's rules."""

    def tables(table: int | str, origin: str | None = variant) -> pd.DataFrame:
        return study.read(table, origin)

    settings: dict[str, Any] = store.read_run(study.folder())["settings"]
    settings |= store.read_run(study.folder(variant))["settings"]
    settings |= rules.variants[variant].changes if variant else {}
    ours = verdicts.Evidence(tables, settings, resamples=resamples, strict=True)
    other_data = bool(variant and rules.variants[variant].other_data)
    return verdicts.assess(
        rules,
        verdicts.by_country(ours) if rules.resample == "countries" else ours,
        verdicts.on_the_print(rules, tables, settings),
        other_data or verdicts.differs(settings, rules.sample),
    )


def rejudge(study: Store, variant: str) -> None:
    """Record a variant's verdicts again, after an edit to the claims."""
    path, folder = study.find(source.CLAIMS), study.folder(variant)
    rules, run = claims.load(path), store.read_run(folder)
    check_option("variant", variant, rules.variants)
    changes = rules.variants[variant].changes
    if rules.resample == "origins":
        raise ValueError(
            f"{study.name} resamples its forecast errors, which no recording holds. "
            "Record it again without --rejudge."
        )
    if not run or verdicts.differs(run["settings"] | run["variant"]["changes"], changes):
        raise ValueError(f"{variant} is not recorded with these settings. Leave out --rejudge.")
    for name, rows in judged(study, rules, variant, FEWER_RESAMPLES).items():
        store.write(folder, name, rows)
    store.write_run(folder, run | {"claims": claims.digest(path)})


def summarise(study: Store) -> None:
    """Add to the main recording what its variants show: robustness, and the reconciliation."""
    rules = claims.load(study.find(source.CLAIMS))
    if rules.rules and (study.folder() / "verdicts.csv").is_file():
        store.write(study.folder(), "verdicts", with_variants(study, rules))
    if rules.steps and store.read_run(study.folder()):
        store.write(study.folder(), "reconciliation", reconciliation(study, rules))


def with_variants(study: Store, rules: Claims) -> pd.DataFrame:
    """The main verdicts, with how each fares in the variants on the paper's series and years."""
    main = study.read("verdicts").set_index("claim")
    runs = {
        name: study.read("verdicts", name).set_index("claim").reindex(main.index)
        for name in study.variants()
        if name in rules.variants
    }
    same_data = {name: run for name, run in runs.items() if not rules.variants[name].other_data}
    found = pd.DataFrame({name: run["verdict"] for name, run in same_data.items()}, main.index)
    main["variants_held"] = (found == "holds").sum(axis=1)
    main["variants_tried"] = (found.notna() & (found != "no data")).sum(axis=1)
    stated = {
        name: "{verdict}, {met}".format(**runs[claim.calibrated].loc[name])
        for name, claim in rules.rules.items()
        if claim.calibrated in runs and name in main.index
    }
    return main.assign(as_stated=pd.Series(stated, dtype=object)).reset_index()


def reconciliation(study: Store, rules: Claims) -> pd.DataFrame:
    """Each table's agreement with the print after each step, as far as the steps are recorded."""
    printed = {number: study.read(number, store.PRINTED) for number in study.numbers()}
    rows, variant = [], store.MAIN
    for step in rules.steps:
        variant = step.variant or variant
        if variant not in (store.MAIN, *study.variants()):
            break
        if step.correct:
            printed = {number: step.correct(number, table) for number, table in printed.items()}
        ours = partial(study.read, origin=variant)
        for number, table in printed.items():
            both = store.beside_printed(ours(number), table)
            rows.append({"step": step.what, "table": number, **layout.closeness(both)})
    return pd.DataFrame(rows, columns=["step", "table", "median_gap", "correlation", "cells"])
