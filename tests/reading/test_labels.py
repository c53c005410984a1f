"""Labels that are written once or spelt twice, and the choice of a series."""

import itertools
import unicodedata

import pytest

pytestmark = pytest.mark.filterwarnings("error")
LEVELS = [("DE", "FR"), ("Steel", "Glass"), ("Adjusted", "Trend")]
YEARS = [2001, 2002, 2003]


def once(keys):
    """Blank each label that the row above has too, along with all those before it."""
    return [
        ["" if key[: j + 1] == above[: j + 1] else label for j, label in enumerate(key)]
        for above, key in itertools.pairwise([(), *keys])
    ]


def long(series):
    keys = [(*key, year) for key in series for year in YEARS]
    rows = [[*own, series[k[:-1]][k[-1] - 2001]] for own, k in zip(once(keys), keys, strict=True)]
    return [[*"abc"[: len(keys[0]) - 1], "year", "value"], *rows]


def long_by_year(series):
    keys = [(year, *key) for year in YEARS for key in series]
    rows = [[*own, series[k[1:]][k[0] - 2001]] for own, k in zip(once(keys), keys, strict=True)]
    return [["year", *"abc"[: len(keys[0]) - 1], "value"], *rows]


def across(series):
    rows = [[*own, *series[key]] for own, key in zip(once(list(series)), series, strict=True)]
    return [[*[""] * (len(rows[0]) - 3), *YEARS], *rows]


def headings(series):
    return list(zip(*across(series), strict=True))


def headings_beside_year(series):
    rows = [list(row) for row in headings(series)]
    rows[-4][0] = "year"
    return rows


def headings_under_year(series):
    top, *rows = headings(series)
    return [["year", *top[1:]], *rows]


@pytest.mark.parametrize("depth", [1, 2, 3])
@pytest.mark.parametrize(
    "layout", [long, long_by_year, across, headings, headings_beside_year, headings_under_year]
)
def test_labels_written_once(values, layout, depth):
    keys = itertools.product(*LEVELS[-depth:])
    series = {key: [10 * i + 1, 10 * i + 2, 10 * i + 3] for i, key in enumerate(keys)}
    content = "\n".join(",".join(map(str, row)) for row in layout(series))
    assert values(content) == {", ".join(key): numbers for key, numbers in series.items()}


TWO = {"Steel": [1, 2], "Glass": [3, 4]}
NESTED = {"Steel, A": [1, 2], "Steel, B": [3, 4], "Glass, A": [5, 6]}


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (",year,value\nSteel,2001,1\n,2002,2\nGlass,2001,3\n,2002,4", TWO),
        ("year,value,item\n2001,1,Steel\n2002,2,\n2001,3,Glass\n2002,4,", TWO),
        ("item,year,value\nSteel\n,2001,1\n,2002,2\nGlass\n,2001,3\n,2002,4", TWO),
        ("geo,item,year,x\nDE,Steel,2001,1\nDE,,2002,2\nDE,Glass,2001,3\nDE,,2002,4", TWO),
        ("item,year,Q1,Q2,Q3,Q4\nSteel,2001,,,,1\n,2002,2\nGlass,2001,,,,3\n,2002,4", TWO),
        (",2001,,2002\n,Q3,Q4,Q1\nSteel,1,,2\nGlass,3,4", TWO),
        ("Year,2001,2001,2002\nMonth,11,12,1\nSteel,1,,2\nGlass,3,4", TWO),
        (",,2001,2002\nSteel\n,A,1,2\n,B,3,4\nGlass\n,A,5,6", NESTED),
        (",2001,2002\nSteel\nA,1,2\nB,3,4\nGlass\nA,5,6", NESTED),
        (",,2001,2002\nSteel,A,1,2\n,B,3,4\nGlass,B,..,..\n,A,5,6", NESTED),
        (",Steel,,Glass\nyear,A,B,A\n2001,1,3,5\n2002,2,4,6", NESTED),
        (",Steel,Steel,Glass\nyear,A,B,A\n2001,1,3,5\n2002,2,4,6", NESTED),
        (
            ",Steel,,All\nyear,A,B,\n2001,1,3,5\n2002,2,4,6",
            {"Steel, A": [1, 2], "Steel, B": [3, 4], "All": [5, 6]},
        ),
        ("item,year,x\nSteel,2001,1\n,2002,2\nGlass,2003,3\n,2004,4", TWO),
        ("code,year,x\n11,2001,1\n,2002,2\n13,2001,3\n,2002,4", {"11": [1, 2], "13": [3, 4]}),
        (
            "item,2001,2002\nSteel,1,2\nGlass,3,4\n,5,6",
            {"Steel": [1, 2], "Glass": [3, 4], "series3": [5, 6]},
        ),
        ("part,year,x\nFlat,2001,1\n,2001,3\nFlat,2002,2\n,2002,4", {"Flat": [1, 2], "": [3, 4]}),
        ("unit,year,x\nt,2001,1\nt,2002,2\n,2003,3\n,2004,4", {"t": [1, 2], "": [3, 4]}),
    ],
)
def test_other_blanks_among_labels(values, content, expected):
    assert values(content) == expected


def spelt(*rows, heading="product"):
    return f"year,{heading},value\n" + "".join(f'{y},"{label}",{y - 2000}\n' for label, y in rows)


SPELLINGS = [
    ("Steel", "STEEL"),
    ("Steel", "Steel."),
    ("Flat steel", "Flat  steel"),
    ("Flat steel", "Flat\u00a0steel"),
    ("Steel - flat", "Steel–flat"),
    ("Steel, flat", "Steel,flat"),
    ("Café", unicodedata.normalize("NFD", "Café")),
    ("Refined", "Reﬁned"),
    ("Straße", "STRASSE"),
    ("Men's", "Men’s"),
    ("m", "M"),
]


@pytest.mark.parametrize(("usual", "other"), SPELLINGS)
@pytest.mark.parametrize("heading", ["product", "name"])
def test_a_label_spelt_twice_is_one_series(values, usual, other, heading):
    content = spelt(
        (other, 2001),
        (usual, 2002),
        (usual, 2003),
        ("Glass", 2001),
        ("Glass", 2002),
        heading=heading,
    )
    with pytest.warns(UserWarning, match=" and .* were read as one series"):
        assert values(content) == {usual: [1, 2, 3], "Glass": [1, 2]}
        assert values(content, column=other) == {usual: [1, 2, 3]}
    assert values(content, column="Glass") == {"Glass": [1, 2]}


def test_spellings_that_share_a_period_stay_apart(values):
    content = spelt(("m", 2001), ("m", 2002), ("M", 2001), ("M", 2002))
    assert values(content) == {"m": [1, 2], "M": [1, 2]}
    assert list(values(content, column="M")) == ["M"]
    with pytest.warns(UserWarning, match="'m' and 'M' were kept apart"):
        assert values(content + "2003,M,3") == {"m": [1, 2], "M": [1, 2, 3]}
    with pytest.warns(UserWarning, match="'Steel' and 'STEEL' were kept apart"):
        assert values(",2001,2002\nSteel,1,\nSTEEL,,2") == {"Steel": [1], "STEEL": [2]}


DESCRIBED = [
    [
        "Series Description",
        "Total index; s.a. IP",
        "Manufacturing (SIC); s.a. IP",
        "Mining; s.a. IP",
    ],
    ["Unit:", *["Index:_2017_100"] * 3],
    ["Multiplier:", "1", "1", "1"],
    ["Currency:", "NA", "NA", "NA"],
    ["Unique Identifier: ", *(f"G17/IP/IP.{code}.S" for code in ("B50001", "B00004", "G21"))],
    ["Time Period", "IP.B50001.S", "IP.B00004.S", "IP.G21.S"],
    ["2001-01", "1", "3", "5"],
    ["2001-02", "2", "4", "6"],
]
LAYOUTS = {
    "down": DESCRIBED,
    "no codes in the last row": DESCRIBED[:5] + DESCRIBED[6:],
    "across": list(zip(*DESCRIBED, strict=True)),
    "long": [["name", "code", "date", "value"]]
    + [
        [DESCRIBED[0][j], DESCRIBED[4][j], row[0], row[j]]
        for j in (1, 2, 3)
        for row in DESCRIBED[6:]
    ],
}


@pytest.mark.parametrize("rows", LAYOUTS.values(), ids=LAYOUTS)
def test_a_series_is_chosen_by_its_code_or_a_part_of_its_name(values, rows):
    content = "\n".join(map(",".join, rows))
    for wanted in ("IP.B00004.S", "b00004", "G17/IP/IP.B00004.S", "manufacturing", "(SIC)"):
        assert list(values(content, column=wanted).values()) == [[3, 4]]
    with pytest.warns(UserWarning, match="'Manuf' was taken to mean"):
        assert list(values(content, column="Manuf").values()) == [[3, 4]]
    with pytest.raises(ValueError, match=r"'s\.a\.' fits 3 series: '.+', '.+', '.+'"):
        values(content, column="s.a.")
    for wanted in ("Utilities", "", "."):
        with pytest.raises(ValueError, match="has no series"):
            values(content, column=wanted)


def test_a_whole_name_comes_before_a_part(values):
    content = "year,US,AUS,US output,Real GDP,Nominal GDP\n2001,1,2,3,4,5\n2002,1,2,3,4,5"
    assert list(values(content, column="us")) == ["US"]
    with pytest.raises(ValueError, match="fits 2 series: 'Real GDP', 'Nominal GDP'"):
        values(content, column="GDP")
