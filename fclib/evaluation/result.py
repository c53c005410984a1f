"""What every statistical test returns."""

from dataclasses import dataclass

import pandas as pd

from fclib.markup import html_table


@dataclass(frozen=True, repr=False)
class TestResult:
    """The outcome of a test.

    Attributes
    ----------
    name
        The test.
    null
        Its null hypothesis, in words.
    statistic
        NaN where the data leave the test undefined.
    pvalue
        NaN likewise.
    note
        Empty, unless a special rule applied: then it says which.

    Examples
    --------
    >>> result = TestResult("A test", "nothing happens", statistic=2.2, pvalue=0.03)
    >>> result.rejects(), result.rejects(level=0.01)
    (True, False)
    """

    __test__ = False  # pytest would collect a class of this name

    name: str
    null: str
    statistic: float
    pvalue: float
    note: str = ""

    def rejects(self, level: float = 0.05) -> bool:
        """Whether the null is rejected at this level. An undefined test does not reject."""
        return bool(self.pvalue < level)

    def _remarks(self) -> list[str]:
        return [f"Null: {self.null}", *([f"Note: {self.note}"] if self.note else [])]

    def __repr__(self) -> str:
        headline = f"{self.name}: statistic {self.statistic:.3f}, p-value {self.pvalue:.3f}"
        return "\n".join([headline, *self._remarks()])

    def _repr_html_(self) -> str:
        row = pd.DataFrame({"statistic": self.statistic, "p-value": self.pvalue}, [""], dtype=float)
        return html_table(row, self.name, *self._remarks(), formats=dict.fromkeys(row, "z.3f"))
