"""Numbers as people write them."""

import re
from collections import Counter
from collections.abc import Collection, Iterable
from functools import lru_cache

DASHES = frozenset({"-", "--", "‐", "‑", "‒", "–", "—", "―", "−", "－"})
GAP_SIGNS = ". .. ... … : ?"
GAP_WORDS = r"na n/a n.a. n.a nd n.d. nan null none missing #n/a #na #nv <na> (na) \n"
GAPS = frozenset({"", "#n/a n/a", *DASHES, *GAP_SIGNS.split(), *GAP_WORDS.split()})
# A flag is a set of status letters, each used once, that does not spell a unit or a magnitude.
UNITS = "bn|bns|bi|bps|cr|crs|dz|dzn|pc|pcs|per|sec|eur|usd|inr|idr|rub"
LETTERS = (
    rf"(?!(?:{UNITS})\b)(?![a-z]{{0,12}}(?P<twice>[a-z])[a-z]{{0,12}}(?P=twice))"
    r"[bcdefinprsuvz]{1,13}\b"
)
FLAGS = (
    rf"(?:(?:,? +|,| ?(?P<bracket>\()){LETTERS}(?(bracket)\)?)){{1,13}}"
    r"|[pr]| ?\*+| ?\([a-zA-Z]\)| ?\[\w\]"
)
CONFIDENTIALITY = r" *(?:(?<= )[a-z]{1,3})?[@|][A-Z]"
NUMBER = re.compile(
    r"(?P<open>\()?(?P<sign>[-+−–])?[$€£¥]? ?(?P<late_sign>[-−])?"
    r"(?P<digits>\d{1,3}(?:[ '’]\d{3})+(?:[.,]\d*)?|\d[\d.,]*|[.,]\d+)(?P<exponent>[eE][-+]?\d+)?"
    r"(?(open)\))(?: ?[%€$£])?"
    rf"(?:{FLAGS})?(?:{CONFIDENTIALITY})?",
    re.ASCII,
)
NEAR_NUMBER = re.compile(r"[-+<>~]?[$€£¥]?\d[\d.,]*\D+")
FLAGGED_GAP = re.compile(r":(?:[ @|].*|\(?[a-z]+\)?(?:[@|][A-Z])?)")
GROUPED = {
    ".": re.compile(r"(\d*|[1-9]\d{0,2}(,\d{3})+)(\.\d*)?"),
    ",": re.compile(r"(\d*|[1-9]\d{0,2}(\.\d{3})+)(,\d*)?"),
}
# Unusual spaces, and the wide digits of East Asian keyboards.
PLAIN = str.maketrans("\u00a0\u202f\u2009０１２３４５６７８９．，－", "   0123456789.,-")
SEPARATORS = str.maketrans("", "", " '’")


def is_gap(cell: str, missing: Collection[str] = ()) -> bool:
    return cell.lower() in GAPS or cell in missing or FLAGGED_GAP.fullmatch(cell) is not None


@lru_cache(maxsize=50_000)
def looks_numeric(cell: str) -> bool:
    return NUMBER.fullmatch(cell.translate(PLAIN)) is not None


def decimal_marks(cell: str) -> set[str]:
    """The marks that could be this number's decimal one."""
    match = NUMBER.fullmatch(cell.translate(PLAIN))
    digits = match["digits"].translate(SEPARATORS) if match else "?"
    return {mark for mark, pattern in GROUPED.items() if pattern.fullmatch(digits)}


def find_decimal(cells: Iterable[str], delimiter: str) -> str:
    """The decimal mark of these numbers: the one that most need, where some need either."""
    needed, open_case = {".": 0, ",": 0}, ""
    for cell, count in Counter(cells).items():
        marks = decimal_marks(cell) if "," in cell or "." in cell else set()
        if len(marks) == 1:
            needed[marks.pop()] += count
        elif marks and ("," in cell or delimiter == ";"):
            open_case = cell
    if open_case and not any(needed.values()):
        raise ValueError(
            f"the mark in {open_case!r} may be a decimal one or may separate thousands. "
            "Name the decimal mark with decimal= (--decimal)."
        )
    return max(needed, key=needed.__getitem__)


@lru_cache(maxsize=50_000)
def parse_number(cell: str, decimal: str) -> float | None:
    match = NUMBER.fullmatch(cell.translate(PLAIN))
    if not match or not GROUPED[decimal].fullmatch(digits := match["digits"].translate(SEPARATORS)):
        return None
    digits = digits.replace("," if decimal == "." else ".", "").replace(",", ".")
    negative = match["open"] or match["late_sign"] or match["sign"] not in (None, "+")
    return float(digits + (match["exponent"] or "")) * (-1 if negative else 1)
