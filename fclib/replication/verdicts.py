"""Judge a run's claims: did each come back, how firm is it, and how large is its effect?"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any

import numpy as np
import pandas as pd

from fclib.replication import resampling
from fclib.replication.claims import Claim, Claims, Tables, judge, with_settings
from fclib.replication.store import PRINTED

BOUNDS = (0.05, 0.95)
EFFECT_COLUMNS = [f"{side}{end}" for side in ("ours", PRINTED) for end in ("", "_low", "_high")]
Draw = Callable[[int], Tables]


@dataclass(frozen=True)
class Evidence:
    """Tables to judge claims on, and ``resamples`` of them from ``draw``.

    A user's run may lack what a claim is about. Unless ``strict``, that claim then has no data.
    """

    tables: Tables
    settings: Mapping[str, Any]
    draw: Draw | None = None
    resamples: int = 0
    strict: bool = False

    def verdict(self, claim: Claim, tables: Tables | None = None) -> dict[str, str]:
        if lacking := [m for m in claim.models if m not in self.settings.get("models", [m])]:
            return judge() | {"met": f"needs {', '.join(lacking)}"}
        try:
            return judge(*with_settings(claim.rule, self.settings)(tables or self.tables))
        except (LookupError, ValueError) as error:
            if self.strict or isinstance(error, resampling.NotResampled):
                raise
            return judge() | {"met": f"the rule met a {type(error).__name__}: {error}"}

    def size(self, measure: Callable, tables: Tables | None = None) -> Any:
        try:
            return with_settings(measure, self.settings)(tables or self.tables)
        except (LookupError, ValueError) as error:
            if self.strict or isinstance(error, resampling.NotResampled):
                raise
            return np.nan

    def resampled(self, functions: Mapping[Any, Callable[..., Any]]) -> dict[Any, list]:
        """Each function's results. One that needs a table which is not resampled is left out."""
        results: dict[Any, list] = {key: [] for key in functions if self.draw and self.resamples}
        for seed in range(self.resamples):
            if not (results and self.draw):
                break
            tables = self.draw(seed)
            for key in list(results):
                try:
                    results[key].append(functions[key](tables=tables))
                except resampling.NotResampled:
                    del results[key]
        return results


def by_country(evidence: Evidence) -> Evidence:
    return replace(evidence, draw=partial(resampling.by_country, cache(evidence.tables)))


def on_the_print(claims: Claims, tables: Tables, settings: Mapping[str, Any]) -> Evidence:
    """The printed tables in place of ours, with the paper's own sample and models."""
    papers = {name: value for name, value in settings.items() if name != "models"}
    printed = Evidence(
        lambda table, origin=PRINTED: tables(table, origin), papers | dict(claims.sample)
    )
    return by_country(printed) if claims.resample == "countries" else printed


def assess(
    claims: Claims, ours: Evidence, theirs: Evidence, other_data: bool
) -> dict[str, pd.DataFrame]:
    """The tables ``verdicts``, ``effects`` and ``claims``.

    The columns about other runs are left empty, for ``recordings.summarise`` to fill.
    """
    found, sizes = _judged(claims, ours, list(claims.rules))
    tabulated = [name for name, claim in claims.rules.items() if _is_tabulated(claim, theirs)]
    printed, printed_sizes = _judged(claims, theirs, tabulated)
    rows = [
        {
            "claim": name,
            "rule": claim.words,
            "verdict": found[name]["verdict"],
            "met": found[name]["met"],
            "on their tables": printed[name]["verdict"] if name in printed else "not tabulated",
            "kind": "stand-in" if other_data and claim.kind == "replication" else claim.kind,
            "support": found[name]["support"],
            "variants_held": np.nan,
            "variants_tried": np.nan,
            "holds_share": found[name]["holds_share"],
            "holds_share_printed": printed[name]["holds_share"] if name in printed else np.nan,
            "headline": claim.headline,
            "calibrated": _is_calibrated(claim, claims, ours.settings),
            "as_stated": np.nan,
        }
        for name, claim in claims.rules.items()
    ]
    effects = [
        [effect.claim, label, effect.reference, *sizes[label], *printed_sizes[label]]
        for label, effect in claims.effects.items()
    ]
    plain = [(name, claim.plain) for name, claim in claims.rules.items()]
    return {
        "verdicts": pd.DataFrame(rows),
        "effects": pd.DataFrame(effects, columns=["claim", "effect", "reference", *EFFECT_COLUMNS]),
        "claims": pd.DataFrame(plain, columns=["claim", "plain"]),
    }


def differs(settings: Mapping[str, Any], others: Mapping[str, Any]) -> bool:
    """Whether any of the ``others`` has another value in ``settings``, as ``run.json`` has them."""

    def text(value: Any) -> str:
        return str(list(value) if isinstance(value, tuple) else value)

    return any(text(settings.get(name, value)) != text(value) for name, value in others.items())


def _is_calibrated(claim: Claim, claims: Claims, settings: Mapping[str, Any]) -> bool:
    return bool(claim.calibrated) and differs(settings, claims.variants[claim.calibrated].changes)


def _is_tabulated(claim: Claim, theirs: Evidence) -> bool:
    try:
        return claim.kind != "extension" and theirs.verdict(claim)["verdict"] != "no data"
    except FileNotFoundError:
        return False


def _judged(
    claims: Claims, evidence: Evidence, names: list[str]
) -> tuple[dict[str, dict[str, Any]], dict[str, list[float]]]:
    """These claims' verdicts with their shares, and every effect with its bounds."""
    found: dict[str, dict[str, Any]] = {
        name: evidence.verdict(claims.rules[name]) for name in names
    }
    judged = [name for name in names if found[name]["verdict"] != "no data"]
    points = {
        label: evidence.size(effect.measure) if effect.claim in judged else np.nan
        for label, effect in claims.effects.items()
    }
    functions: dict[Any, Callable] = {
        name: partial(evidence.verdict, claims.rules[name])
        for name in judged
        if claims.rules[name].resample
    }
    functions |= {
        ("effect", label): partial(evidence.size, claims.effects[label].measure)
        for label, point in points.items()
        if not isinstance(point, tuple) and np.isfinite(point)
    }
    again = evidence.resampled(functions)
    for name, row in found.items():
        verdicts = pd.Series([result["verdict"] for result in again.get(name, ())], dtype=str)
        row["support"] = (verdicts == row["verdict"]).mean()
        row["holds_share"] = (verdicts == "holds").mean()
    sizes = {}
    for label, point in points.items():
        bounds = pd.Series(again.get(("effect", label), ()), dtype=float).quantile(BOUNDS)
        sizes[label] = list(point) if isinstance(point, tuple) else [point, *bounds]
    return found, sizes
