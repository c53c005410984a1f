"""One paper's replication, as its notebook sees it."""

from collections.abc import Callable, Mapping
from dataclasses import asdict
from functools import cache, partial
from types import SimpleNamespace
from typing import Any, Literal

import pandas as pd

from fclib.arguments import check_option
from fclib.replication import claims, store, support
from fclib.replication.claims import Claim, Rule
from fclib.replication.results import Results
from fclib.replication.variants import Variant

RESAMPLES, FEWER_RESAMPLES = 500, 200  # for the main run, and for any other


class Study(Results):
    """Loads a chapter's data, sets its tables beside the paper's, and judges the claims.

    Parameters
    ----------
    name
        The study, named as its notebook is.
    profile
        ``"quick"`` or ``"paper"``.
    variant
        One of those given to :meth:`design`, or ``None`` for the main run.
    own
        Whether to show this run's results even if it is a small one. A variant, or a reader's own
        countries or file, makes it true.
    settings
        Anything else that ``run.json`` should state, such as the seed.

    Examples
    --------
    >>> Study("uk_historical").printed(1).iloc[0].tolist()[:5]
    ['ip', '1759-1988', 'DS', np.int64(1), 'rmse']
    """

    def __init__(
        self,
        name: str,
        profile: str = "quick",
        *,
        variant: str | None = None,
        own: bool = False,
        **settings: Any,
    ) -> None:
        if not store.recording(name):  # a first recording makes a new study known
            check_option("study", name, store.studies())
        check_option("profile", profile, ("quick", "paper"))
        super().__init__(name, profile, variant, own, settings)
        self._variants: Mapping[str, Variant] = {}
        self._claims: dict[str, Claim] = {}

    def design(self, main: Mapping[str, Any], variants: Mapping[str, Variant]) -> SimpleNamespace:
        """This run's settings, as attributes: the ``main`` ones, with its variant's changes."""
        for name, variant in variants.items():
            for setting in variant.changes:
                check_option(f"setting in the variant {name!r}:", setting, main)
        self._variants = variants
        if not self.variant:
            return SimpleNamespace(**main)
        check_option("variant", self.variant, variants)
        self._about = {"variant": asdict(variants[self.variant])}
        self._other_data |= variants[self.variant].other_data
        return SimpleNamespace(**{**main, **variants[self.variant].changes})

    def variants(self) -> pd.DataFrame:
        """What each variant of the design changes, why, and when it was chosen."""
        rows = {name: (v.what, v.why, v.chosen) for name, v in self._variants.items()}
        return pd.DataFrame.from_dict(rows, "index", columns=["what changes", "why", "chosen"])

    def across(self, table: int | str, *variants: str) -> pd.DataFrame:
        """A table of the recorded main run and of these variants, with a column ``variant``.

        By default they are all those of the design that have been recorded. The name ``"printed"``
        puts the paper's table before them.
        """
        names = variants or [name for name in self._variants if name in store.variants(self.name)]
        parts = {"printed": self.printed(table)} if "printed" in names else {}
        for name in (store.MAIN, *names):
            if name not in parts:
                parts[name] = self.recorded(table, name)
        labelled = (rows.assign(variant=name) for name, rows in parts.items())
        return pd.concat(labelled, ignore_index=True)

    def claim(
        self,
        statement: str,
        plain: str = "",
        *,
        kind: str = "replication",
        afterwards: str = "",
        resample: bool = True,
    ) -> Callable[[Rule], Rule]:
        """Decorate the rule for a claim.

        The rule takes a function that returns tables by number or name, and yields conditions for
        :func:`judge`. Its docstring states it in words.

        Parameters
        ----------
        statement, plain
            The claim in brief, and in words for a reader who has not met the chapter.
        kind
            ``"replication"`` for the paper's claim on its own series and years, ``"stand-in"`` for
            one on other data, or ``"extension"`` for a claim of ours.
        afterwards
            ``"Added"`` or ``"Changed"``, if the rule was written when its result was known.
        resample
            Whether it makes sense to ask how often a resample gives the same verdict.
        """
        check_option("kind", kind, claims.KINDS)

        def register(rule: Rule) -> Rule:
            self._claims[statement] = Claim(rule, plain or statement, kind, afterwards, resample)
            return rule

        return register

    def verdicts(
        self, resample: Literal["countries"] | support.Resample | None = None
    ) -> pd.DataFrame:
        """Apply each rule to the tables that are shown and, as a check, to the printed ones.

        ``support`` is the share of resamples that give the same verdict. They are of the
        ``"countries"``, or come from a function that takes a seed and returns tables in a mapping.
        """
        rows = [
            {
                "claim": statement,
                "rule": claim.words,
                **self._on_ours(claim.rule),
                "on their tables": self._on_theirs(statement, claim),
                "kind": claim.kind_on(self._other_data),
            }
            for statement, claim in self._claims.items()
        ]
        verdicts = pd.DataFrame(rows).set_index("claim")
        verdicts["support"] = self._support(verdicts["verdict"], resample)
        if self._made or store.recording(self.name):
            self.keep("verdicts", verdicts.reset_index())
            plain = {statement: claim.plain for statement, claim in self._claims.items()}
            self.keep("claims", pd.DataFrame(plain.items(), columns=["claim", "plain"]))
        return verdicts

    def _on_ours(self, rule: Rule) -> dict[str, str]:
        try:
            return claims.judge(*rule(self.shown))
        except KeyError:  # a reader's data may lack what a claim is about
            if not self.own or store.recording(self.name):
                raise
            return claims.judge()

    def _on_theirs(self, statement: str, claim: Claim) -> str:
        if claim.kind == "extension":
            return "not tabulated"
        if self.variant:  # its rules may look for its own years, which the paper lacks
            main = self.recorded("verdicts").set_index("claim")["on their tables"]
            return main.get(statement, "not tabulated")
        try:
            return claims.judge(*claim.rule(self.printed))["verdict"]
        except FileNotFoundError:
            return "not tabulated"

    def _support(
        self, verdicts: pd.Series, resample: Literal["countries"] | support.Resample | None
    ) -> pd.Series:
        if resample is None:
            return pd.Series(dtype=float)
        if not self._made:  # the page shows the recording
            return self.recorded("verdicts").set_index("claim")["support"]
        rules = {
            statement: claim.rule
            for statement, claim in self._claims.items()
            if claim.resample and verdicts[statement] != "no data"
        }
        if resample == "countries":
            draw = partial(support.by_country, cache(self.shown))
        else:
            draw = partial(support.by_notebook, resample)
        count = FEWER_RESAMPLES if self.own else RESAMPLES
        return support.shares(rules, verdicts, draw, count)
