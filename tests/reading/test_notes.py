"""Notes hold dates and numbers too, and are neither the periods nor the names."""

import datetime
import io

import openpyxl
import pandas as pd
import pytest

pytestmark = pytest.mark.filterwarnings("error")
QUARTERS = [datetime.date(2001 + i // 4, 3 + 3 * (i % 4), 1) for i in range(30)]
NOTES = {
    "Unit": lambda k, n: "Index Numbers",
    "Series Type": lambda k, n: ("Original", "Trend")[k % 2],
    "Data Type": lambda k, n: "INDEX",
    "Frequency": lambda k, n: "Quarter",
    "Collection Month": lambda k, n: 3,
    "Series Start": lambda k, n: QUARTERS[k],
    "Series End": lambda k, n: QUARTERS[n - 1],
    "No. Obs": lambda k, n: n + k,
    "Series ID": lambda k, n: f"A{k}X",
    "Date": lambda k, n: datetime.date(2024, 5, 17),
}
BLOCKS = [
    list(NOTES)[:-1],
    ["Frequency", "Series Start", "Series End"],
    ["Series Start"],
    ["Series End", "Date"],
    ["Collection Month", "No. Obs"],
]


def as_csv(rows):
    return "\n".join(",".join(map(str, row)) for row in rows)


def as_xlsx(rows):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(content)
    return content.getvalue()


def sheet(block, width, length, below=False, level=50.5):
    names = ["Steel", "Glass", "Wood", "Paper", "Tin", "Zinc", "Lead"][:width]
    numbers = [[level + 100 * k + 7 * i for k in range(width)] for i in range(length)]
    notes = [[note, *(NOTES[note](k, length) for k in range(width))] for note in block]
    body = [[date, *row] for date, row in zip(QUARTERS, numbers, strict=False)]
    periods = pd.period_range("2001Q1", periods=length, freq="Q", name="period")
    rows = [["", *names], *(body + notes if below else notes + body)]
    return rows, pd.DataFrame(numbers, periods, names, dtype=float)


@pytest.mark.parametrize("block", BLOCKS, ids=" ".join)
@pytest.mark.parametrize("below", [False, True])
@pytest.mark.parametrize(("width", "length"), [(1, 4), (2, 4), (7, 4), (2, 30)])
def test_notes_above_or_below(read, block, below, width, length):
    for level in (50.5, 1900):  # the second gives values that look like years
        rows, expected = sheet(block, width, length, below, level)
        pd.testing.assert_frame_equal(read(as_csv(rows)), expected)


@pytest.mark.parametrize("block", BLOCKS[1:4], ids=" ".join)
@pytest.mark.parametrize("after", [False, True])
@pytest.mark.parametrize("width", [2, 7])
def test_notes_beside_periods_across(read, block, after, width):
    rows, expected = sheet(block, width, 4, after)
    pd.testing.assert_frame_equal(read(as_csv(zip(*rows, strict=True))), expected)


def test_notes_in_a_workbook(read):
    rows, expected = sheet(BLOCKS[0], 2, 8)
    pd.testing.assert_frame_equal(read(as_xlsx(rows)), expected)
    pd.testing.assert_frame_equal(read(as_xlsx(rows), column="A1X"), expected[["Glass"]])


DOWN, ACROSS = "year,x\n2001,5\n2002,6\n2003,7\n", "item,2001,2002,2003\nx,5,6,7\n"
RELEASES = "2002-03-01,2003-03-01,2004-03-01"


@pytest.mark.parametrize(
    "content",
    [
        "2024-03-15,Published\n" + DOWN,
        "Released,2024-03-15\nNext,2024-04-15\n" + DOWN,
        "2001-01-01,2003-12-31\n" + DOWN,
        "Reference period,2001-01-01\n" + DOWN,
        DOWN + "\n2024-03-15,Revised\n",
        DOWN + "Revisions\n2002,Corrected\n2003,Rebased\n",
        DOWN + "2002,revised on 5 May 2024\n",
        DOWN + "Last update,2024-03-15\n",
        "release date,year,x\n2002-03-01,2001,5\n2003-03-01,2002,6\n2004-03-01,2003,7\n",
        ",x\nKind,Year\nFirst,2001\nLast,2003\n" + DOWN[7:],
        "Name,x\nType,Trend\nFirst,2001-01-01\n" + DOWN[7:],
        "year,x,\n,Value,Flag\n2001,5,p\n2002,6\n2003,7\n",
        ACROSS + "First,2001,2001,2001\n",
        "Released,2024-03-15\n" + ACROSS,
        f"Released,{RELEASES}\n" + ACROSS,
        f"As of,{RELEASES}\n" + ACROSS,
        ACROSS + f"Released,{RELEASES}\n",
        ACROSS + "Base year,2015\n",
        ACROSS + "2024-03-15,Revised\n2024-04-15,Corrected\n",
        "item,Date,2001,2002,2003\nx,2024-03-15,5,6,7\n",
        "2024-03-15,2001,2002,2003\nx,5,6,7\n",
    ],
)
def test_a_dated_note_changes_nothing(read, content):
    pd.testing.assert_frame_equal(read(content), read(DOWN))


@pytest.mark.parametrize("corner", ["period", ""])
def test_dates_may_still_be_names(values, corner):
    content = f"{corner},2005-11,2005-12\n2001-01,1,2\n2001-02,3,4\n2001-03,5,6\n"
    assert values(content) == {"2005-11": [1, 3, 5], "2005-12": [2, 4, 6]}


def test_labels_beside_periods_do_not_turn_the_table(values):
    assert values("geo,t,x\nDE,2001,2002\nDE,2002,2050\nDE,2003,2100") == {"DE": [2002, 2050, 2100]}
    vintages = "geo,observation_date,2005-11,2005-12\nDE,2001-01,1,2\nDE,2001-02,3,4\n"
    assert values(vintages) == {"DE, 2005-11": [1, 3], "DE, 2005-12": [2, 4]}
