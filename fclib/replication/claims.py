"""A paper's claims as rules, and the step from a rule's conditions to its verdict."""

import hashlib
import inspect
import runpy
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from types import SimpleNamespace
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fclib.arguments import check_option
from fclib.replication.variants import Step, Variant

Tables = Callable[..., pd.DataFrame]
Rule = Callable[..., Iterable[ArrayLike]]
Measure = Callable[..., float | tuple[float, float, float]]
KINDS = ("replication", "stand-in", "extension")


@dataclass(frozen=True)
class Claim:
    """What :meth:`Claims.add` is told."""

    rule: Rule
    plain: str
    headline: bool
    kind: str
    models: Sequence[str]
    afterwards: str
    calibrated: str
    resample: bool

    @property
    def words(self) -> str:
        note = f" {self.afterwards} after the result was known." if self.afterwards else ""
        return " ".join((inspect.getdoc(self.rule) or "").split()) + note


@dataclass(frozen=True)
class Effect:
    """What :meth:`Claims.effect` is told."""

    measure: Measure
    claim: str
    reference: float


@dataclass
class Claims:
    """A study's claims, its variants and its reconciliation: the ``claims`` of its ``claims.py``.

    Attributes
    ----------
    resample
        What a resample draws: ``"countries"``, or ``"origins"`` by a function that the notebook
        gives to :meth:`Study.verdicts`.
    sample
        The settings that choose the paper's own series and years, with the values that do so. A run
        with other values replicates nothing.
    variants
        Other runs of the notebook, by name.
    steps
        From the paper as described to the paper as evidently done.

    Examples
    --------
    >>> claims = Claims(sample={"end": "2000"})
    >>> @claims.add("AR is best", headline=True, models=["AR"])
    ... def best(table):
    ...     "AR has the lowest mean RMSE."
    ...     yield table(1).groupby("model")["value"].mean().idxmin() == "AR"
    >>> list(claims.rules)
    ['AR is best']
    """

    resample: Literal["countries", "origins"] | None = None
    sample: Mapping[str, Any] = field(default_factory=dict)
    variants: Mapping[str, Variant] = field(default_factory=dict)
    steps: Sequence[Step] = ()
    rules: dict[str, Claim] = field(default_factory=dict, init=False, repr=False)
    effects: dict[str, Effect] = field(default_factory=dict, init=False, repr=False)

    def add(
        self,
        statement: str,
        plain: str = "",
        *,
        headline: bool = False,
        kind: str = "replication",
        models: Sequence[str] = (),
        afterwards: str = "",
        calibrated: str = "",
        resample: bool = True,
    ) -> Callable[[Rule], Rule]:
        """Decorate the rule for a claim.

        The rule takes ``table``, and the run's ``settings`` if it has a second argument. It yields
        conditions for :func:`judge`, and its docstring states it in words. ``table(1)`` is a table
        of the run, ``table(1, "printed")`` the paper's, and ``table(1, NAME)`` a recorded
        variant's.

        Parameters
        ----------
        statement, plain
            The claim in brief, and in words for someone who has not read the chapter.
        headline
            Whether it is a claim of the paper's abstract or conclusion.
        kind
            ``"replication"`` for the paper's claim on its own series and years, ``"stand-in"`` for
            one on other data, or ``"extension"`` for a claim of ours.
        models
            Those that it is about. A run that lacks one has no data on it.
        afterwards
            ``"Added"`` or ``"Changed"``, if the rule was written when its result was known.
        calibrated
            If the verdict rests on a choice that was made to match the print, the variant that has
            the paper's stated settings instead.
        resample
            Whether it makes sense to ask how often it holds in a resample.
        """
        check_option("kind", kind, KINDS)
        if calibrated:
            check_option("variant", calibrated, self.variants)

        def register(rule: Rule) -> Rule:
            self.rules[statement] = Claim(
                rule, plain or statement, headline, kind, models, afterwards, calibrated, resample
            )
            return rule

        return register

    def effect(self, rule: Rule, label: str, *, reference: float) -> Callable[[Measure], Measure]:
        """Decorate the effect size behind a ``rule``. ``reference`` is its value for no effect.

        The function has a rule's arguments, and returns a number, whose 90% interval comes from
        the resamples. If the tables give an interval, it returns the number and the two bounds.
        """
        statement = {claim.rule: name for name, claim in self.rules.items()}[rule]

        def register(measure: Measure) -> Measure:
            self.effects[label] = Effect(measure, statement, reference)
            return measure

        return register


def load(path: Path) -> Claims:
    """The ``claims`` of a module, or none if there is no such file."""
    if not path.is_file():
        return Claims()
    found = runpy.run_path(str(path)).get("claims")
    if not isinstance(found, Claims):
        raise ValueError(f"{path} must define `claims = replication.Claims(...)`.")
    return found


def digest(path: Path) -> str:
    """A fingerprint of a module of claims, whatever its line endings."""
    text = path.read_text(encoding="utf-8") if path.is_file() else ""
    return hashlib.sha256(text.encode()).hexdigest()


def with_settings(function: Callable, settings: Mapping[str, Any]) -> Callable[[Tables], Any]:
    """A rule or an effect as a function of the tables alone."""
    parameters = inspect.signature(function).parameters.values()
    if sum(parameter.default is parameter.empty for parameter in parameters) < 2:
        return function
    return lambda tables: function(tables, SimpleNamespace(**settings))


def judge(*conditions: ArrayLike) -> dict[str, str]:
    """The ``verdict`` on a claim, and how many of its conditions are ``met``.

    It ``holds`` if all are true, ``partly`` if half or more are, and else ``does not hold``. An
    array or a table counts as a condition a cell. Without any, the verdict is ``no data``.

    >>> judge([True, True], False)
    {'verdict': 'partly', 'met': '2 of 3'}
    """
    met = [cell for part in conditions for cell in np.ravel(np.asarray(part, dtype=bool))]
    if not met:
        verdict = "no data"
    elif all(met):
        verdict = "holds"
    else:
        verdict = "partly" if np.mean(met) >= 0.5 else "does not hold"
    return {"verdict": verdict, "met": f"{sum(met)} of {len(met)}"}
