import datetime
import gzip
import os
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
import xlwt
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from fclib import data
from fclib.reading import cells

PERIODS = pd.period_range("1989-11", periods=15, freq="M", name="period")
VALUES = [1234.5 + 10.25 * i for i in range(15)]
CLEAN = pd.DataFrame({"x": VALUES}, PERIODS)
ROWS = list(zip(PERIODS, VALUES, strict=True))


def table(header="date,x", row=lambda p, v: f"{p},{v}", rows=ROWS):
    return "\n".join([header, *(row(p, v) for p, v in rows)]) + "\n"


def european(v):
    return f"{v:,}".translate(str.maketrans(",.", ".,"))


ORDINARY = {
    "byte-order mark": table().encode("utf-8-sig"),
    "UTF-16": table().replace(",", "\t").encode("utf-16"),
    "UTF-16 without a mark": table().encode("utf-16-be"),
    "code page": ("Produktion für März\n" + table()).encode("cp1252"),
    "old line ends": table().replace("\n", "\r"),
    "compressed": gzip.compress(table().encode()),
    "decimal commas": table("Datum;x", lambda p, v: f"{p};{european(v)}"),
    "quoted decimal commas": table(row=lambda p, v: f'{p},"{str(v).replace(".", ",")}"'),
    "thousands": table(row=lambda p, v: f'{p},"{v:,}"'),
    "spaces between": table("date x", lambda p, v: f"{p}   {v}"),
    "sep line": "sep=;\n" + table().replace(",", ";"),
    "title and notes": "Output, 2015=100\n2024\n\n"
    + table()
    + "\nSource: us, 2024\n2020,a revised figure\nTotal,9\n",
    "row of units": table("date,x\nUnit,tonnes"),
    "empty rows and columns": table(",date,,x,", lambda p, v: f",{p},,{v},\n,,,,\n"),
    "row numbers": table(",date,x", lambda p, v: f"{int(v)},{p},{v}"),
    "newest first": table(rows=ROWS[::-1]),
    "period last": table("x,date", lambda p, v: f"{v},{p}"),
    "flags": table(row=lambda p, v: f"{p},{v} p"),
    "year and month": table("Year,Month,x", lambda p, v: f"{p.year},{p.month},{v}"),
    "month and year": table("month,year,x", lambda p, v: f"{p.strftime('%B')},{p.year},{v}"),
    "year written once": table(
        "Year,,x", lambda p, v: f"{p.year if p.month in (1, 11) else ''},{p.strftime('%b')},{v}"
    ),
    "long": table(
        "country,label,time,value,flag", lambda p, v: f"x,Ex,{p},{v},{'e' * (p.month % 2)}"
    ),
    "across": f"name,{','.join(map(str, PERIODS))}\nx,{','.join(map(str, VALUES))}\n",
    "day numbers": table(
        row=lambda p, v: f"{(p.start_time - pd.Timestamp('1899-12-30')).days},{v}"
    ),
}
FORMS = [
    "%YM%m",
    "%Y-M%m",
    "%b %Y",
    "%B %Y",
    "%Y %b",
    "%Y%m",
    "%m/%Y",
    "%Y-%m-%d",
    "%Y-%m-%d %H:%M:%S",
]
FORMS += ["%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%d %b %Y", '"%b %d, %Y"', "%Y%m%d"]


@pytest.mark.parametrize("content", ORDINARY.values(), ids=ORDINARY)
def test_an_ordinary_file_equals_a_clean_one(read, content):
    pd.testing.assert_frame_equal(read(content), CLEAN, check_exact=True)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("end", ["start_time", "end_time"])
def test_months(read, form, end):
    pd.testing.assert_frame_equal(
        read(table(row=lambda p, v: f"{getattr(p, end):{form}},{v}")), CLEAN
    )


@pytest.mark.parametrize(
    ("freq", "form"),
    [("Q", f) for f in ("%YQ%q", "%Y-Q%q", "Q%q %Y", "%Y Q%q", "%Y:%q", "%Y-%m-%d", "%d/%m/%Y")]
    + [("Y", f) for f in ("%Y", "%Y-01-01", "%Y-12-31", "01/07/%Y")],
)
def test_quarters_and_years(read, freq, form):
    periods = pd.period_range("1990-07", periods=15, freq=freq)
    content = table(
        row=lambda p, v: f"{p.strftime(form)},{v}", rows=zip(periods, VALUES, strict=True)
    )
    assert read(content).index.equals(periods)


def test_two_digit_years_stay_in_sequence_and_are_announced(read):
    periods = pd.period_range("1919-01", "2024-06", freq="M")
    with pytest.warns(UserWarning, match="1919 to 2024"):
        assert read(table(rows=[(p.strftime("%b-%y"), 1) for p in periods])).index.equals(periods)


def test_years_down_and_months_across(read):
    header = (
        "Year," + ",".join(datetime.date(2000, m, 1).strftime("%b") for m in range(1, 13)) + ",Mean"
    )
    levels = read(f"{header}\n1990,{'1,' * 11}2,9\n1991,3,4{',' * 11}\n")["value"]
    assert levels["1990-12":].tolist() == [2, 3, 4]


def test_values_that_look_like_years_are_values(read):
    levels = read("t,x\n" + "".join(f"{1990 + i},{1500 + 37 * i}\n" for i in range(9)))
    assert (str(levels.index[0]), levels["x"].iloc[0]) == ("1990", 1500)


@pytest.mark.parametrize(
    "mark", ["", ".", "..", ":", ": u", "-", "NA", "n/a", "#N/A", "NaN", "null"]
)
@pytest.mark.filterwarnings("ignore:.*a dash among signed")
def test_gaps(read, mark):
    assert read(f"year,x\n1990,1\n1991,{mark}\n1993,-2\n")["x"].fillna(0).tolist() == [1, 0, 0, -2]


def test_long_files_keep_their_series_apart(read):
    content = (
        "geo,name,unit,time,value\nDE,Germany,a,1990,1\nDE,Germany,b,1990,2\nFR,France,a,1991,3\n"
    )
    assert read(content).stack().dropna().droplevel(0).to_dict() == {
        "DE, a": 1,
        "DE, b": 2,
        "FR, a": 3,
    }
    assert list(read("country,year,x\nA,1990,1\nA,1991,1\nB,1992,2\n")) == ["A", "B"]


def test_workbooks(read, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["About these data"])
    sheet = book.create_sheet("data")
    for row in [["A title"], [], ["date", "x"], *([p.start_time, v] for p, v in ROWS)]:
        sheet.append(row)
    book.save(tmp_path / "a.xlsx")
    pd.testing.assert_frame_equal(data.read(tmp_path / "a.xlsx"), CLEAN)
    book.copy_worksheet(sheet)
    book.save(tmp_path / "a.xlsx")
    with pytest.raises(ValueError, match=r"several sheets.*--sheet"):
        data.read(tmp_path / "a.xlsx")
    pd.testing.assert_frame_equal(data.read(tmp_path / "a.xlsx", sheet="data"), CLEAN)

    old = xlwt.Workbook()
    sheet = old.add_sheet("data")
    sheet.write(0, 1, "x")
    for i, (period, value) in enumerate(ROWS, 1):
        sheet.write(i, 0, period.start_time.date(), xlwt.easyxf(num_format_str="mmm-yy"))
        sheet.write(i, 1, value)
    old.save(tmp_path / "a.xls")
    pd.testing.assert_frame_equal(data.read(tmp_path / "a.xls"), CLEAN)


@pytest.mark.parametrize(
    ("content", "message", "option", "expected"),
    [
        (
            "d,x\n01/01/1990,1\n01/02/1990,2\n01/03/1990,3\n",
            "--dayfirst",
            {"dayfirst": True},
            [1, 2, 3],
        ),
        (
            "y,x\n1990,1\n1991,2\n1991,3\n",
            "lines 3 and 4.*--duplicates",
            {"duplicates": "last"},
            [1, 3],
        ),
        (
            "date,x\n1990,1\n1990Q1,2\n1990Q2,3\n",
            "mixes.*--frequency",
            {"frequency": "quarterly"},
            [2, 3],
        ),
        ("y;x\n1990;1,234\n1991;2,500\n", "--decimal", {"decimal": ","}, [1.234, 2.5]),
        ("y;x\n1990;1.234\n1991;2.500\n", "--decimal", {"decimal": ","}, [1234, 2500]),
        ("y,x\n1989,k.A.\n1990,1\n1991,2\n", "line 2.*--missing", {"missing": "k.A."}, [1, 2]),
        (
            "y,x,z\n1990,1,1\n1991,2,oops\n1992,3,1\n",
            "line 3 has 'oops'",
            {"column": "X"},
            [1, 2, 3],
        ),
    ],
)
def test_an_ambiguous_file_names_the_option_that_settles_it(
    read, content, message, option, expected
):
    with pytest.raises(ValueError, match=message):
        read(content)
    assert read(content, **option).iloc[:, 0].tolist() == expected


def test_a_guessed_code_page_is_announced(read):
    content = "год,выпуск\n1990,1\n1991,2\n".encode("cp1251")
    with pytest.warns(UserWarning, match="--encoding"):
        read(content)
    assert list(read(content, encoding="cp1251")) == ["выпуск"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("a,b\n1,2\n3,4\n", "no column or row of periods"),
        ("year,x\n1990,\n1991,\n", "no column of numbers"),
        ("year,x\n1990,1,5\n1991,2,5\n", "no heading"),
        ("year,x,x\n1990,1,5\n1991,2,5\n", "both called"),
        ("year,x\n1990,1\n199l,2\n1992,3\n", "line 3.*'199l'"),
        ("date,x\n1990-11,1\n1990-12,2\n1990-13,3\n", "line 4"),
        ("date,x\n1990-1O,1\n1990-11,2\n1990-12,3\n", "line 2"),
        ("year,x\n1990,about 1\n1991,2\n1992,3\n", "line 2"),
        ("year;x\n1990;1,5\n1991;2.5\n1992;3,5\n", "line 3"),
        (table(rows=[(f"1990-01-{d:02}", d) for d in range(1, 20)]), "daily or weekly"),
        (
            table(rows=[(f"1990-{m:02}-01", m) for m in (1, 4, 7, 10, 11, 12)]),
            "mixes quarterly and monthly",
        ),
        ("<!DOCTYPE html><p>Sign in", "web page"),
        (b"PK\x03\x04 and no more", "not a workbook"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(1, 200)), "not text"),
    ],
)
def test_bad_files(read, content, message):
    with pytest.raises(ValueError, match=message):
        read(content)


def test_limits(read, monkeypatch):
    monkeypatch.setattr(cells, "MOST_BYTES", 5000)
    for content in (b"1" * 6000, gzip.compress(b"1" * 6000)):
        with pytest.raises(ValueError, match="more than"):
            read(content)
    monkeypatch.setattr(cells, "MOST_CELLS", 20)
    with pytest.raises(ValueError, match="more than 20 cells"):
        read(table())


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.lists(st.floats(-1e12, 1e12).filter(lambda v: abs(v + 999) > 1e5), min_size=2, max_size=30),
    st.sampled_from("YQM"),
)
def test_what_pandas_writes_comes_back_exactly(read, values, freq):
    frame = pd.DataFrame(
        {"x": values}, pd.period_range("1990", periods=len(values), freq=freq, name="period")
    )
    pd.testing.assert_frame_equal(read(frame.to_csv()), frame, check_exact=True)


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=300)
@given(
    st.lists(
        st.lists(
            st.sampled_from(
                [
                    "",
                    "1990",
                    "1991",
                    "1990Q1",
                    "Jan",
                    "1",
                    "2.5",
                    "year",
                    "month",
                    "a b",
                    "1/2/1990",
                ]
            ),
            max_size=4,
        ),
        max_size=5,
    )
)
def test_any_table_is_read_or_refused_with_a_message(read, rows):
    try:
        assert np.isfinite(read("\n".join(map(",".join, rows))).to_numpy()).any()
    except ValueError as error:
        assert "Cannot read" in str(error) and str(error).endswith(".")


@pytest.mark.parametrize(
    ("name", "column", "period", "value", "count"),
    [
        ("fred.csv", "INDPRO", "1960-02", 23.9924, 1),
        ("fred_old_header.csv", "FRAPROINDMISMEI", "2020-01", 102.200851673764, 1),
        ("fred.xls", "INDPRO", "2020-07", 100.1665, 1),
        ("oecd_data_portal.csv", "CAN", "1961", 22.839, 8),
        ("oecd_sdmx.csv", "GBR", "2020Q3", 120.812, 1),
        ("eurostat_sdmx.csv", "Germany", "1991-02", 68.6, 1),
        ("eurostat.tsv", "A,PC,F,Y20-64,EU27_2020_FOR,AT", "2021", 9.2, 253),
        ("dbnomics.json", "S1-A", "1995", -18712.421938015003, 1),
    ],
)
def test_files_as_publishers_deliver_them(name, column, period, value, count):
    path = Path(os.environ.get("FCLIB_DATA", "."), "..", "..", "formats", name)
    if not path.exists():
        pytest.skip("needs the publishers' files, in formats/ two folders above FCLIB_DATA")
    levels = data.read(path)
    assert (levels.loc[period, column], levels.shape[1]) == (value, count)


def contents(levels):
    return {name: series.dropna().tolist() for name, series in levels.items()}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('y,x,note\n1990,1,\n1991,2,"strike\n1992,3,\n', "line 3 runs on.*quotation"),
        ('y,x,note\n1990,1,a\n1991,2,"\n1992,3,"\n1993,4,b\n', "line 3 runs on"),
        ("year,x,z\n1990,k.A.,1\n1991,n.v.,2\n1992,4,4\n", "line 2.*--missing"),
        ("year,x\n1990,1\n1991,2\n1992,about 3 or so\n", "line 4"),
        ("year,x,z\n1990,1 E,1\n1991,2 E,2\n", "line 2 has '1 E'"),
        ("year,x\n1990,1\n1991,2\n1992 (provisional),4\n", "line 4"),
        ("year,x\n1989 early estimate,9\n1990,1\n1991,2\n", "line 2"),
        ("1989x,9\n1990,1\n1991,2\n1992,3\n", "line 1"),
        ("name,1990,1991,1992x\nx,1,2,3\n", "'1992x' is not a period"),
        ("name,1989x,1990,1991\nx,1,2,3\n", "'1989x' is not a period"),
        ("date,x,date,z\n1990-01,1,1991-01,5\n1990-02,2,1991-02,6\n", "line 2.*own periods"),
        ("year,DEU\n1990,1\n1991,2\n\nyear,FRA\n1992,3\n", "line 5.*own headings"),
        ("year x z\n1990 1 5\n1991   6\n1992 3 7\n", "line 3.*Write NA"),
        ('{"series": {"docs": [{"series_code": "a", "period": [], "value": null}]}}', "DBnomics"),
    ],
)
def test_no_value_is_lost_or_moved_without_a_word(read, content, message):
    with pytest.raises(ValueError, match=message):
        read(content)


NAMED = {
    "no header": ("1990,1,3\n1991,2,4\n", {"series1": [1, 2], "series2": [3, 4]}),
    "series A": ("year,Series A,x\n1990,1,3\n1991,2,4\n", {"Series A": [1, 2], "x": [3, 4]}),
    "Georgia": ("year,GEO,ID\n1990,1,3.5\n1991,2,4\n", {"GEO": [1, 2], "ID": [3.5, 4]}),
    "row count": ("id,year,x\n1,1990,3\n2,1991,4\n", {"x": [3, 4]}),
    "codes": ("code,year,x\n11,1990,1\n11,1991,2\n13,1990,3\n", {"11": [1, 2], "13": [3]}),
    "one period": ("geo,time,value\nDE,1990,1\nFR,1990,2\n", {"DE": [1], "FR": [2]}),
    "two bases": (
        "unit,geo,TIME_PERIOD,OBS_VALUE\nI15,DE,1990,100\nI15,DE,1991,101\nI21,DE,1992,80\n",
        {"I15": [100, 101], "I21": [80]},
    ),
    "quarters across": (
        "country,year,Q1,Q2,Q3,Q4\nA,1990,1,2,3,4\nB,1991,5,6,7,8\n",
        {"A": [1, 2, 3, 4], "B": [5, 6, 7, 8]},
    ),
    "yearly": ("t,yearly x\n1990,1500\n1991,1537\n", {"yearly x": [1500, 1537]}),
    "like day numbers": (
        table("year,x", rows=enumerate([121, 122, 152, 1.5, 2.5, 3.5], 1990)),
        {"x": [121, 122, 152, 1.5, 2.5, 3.5]},
    ),
    "Eurostat flags": (
        "freq,geo\\TIME_PERIOD\t2015 \t2016 \t2017 \nM,AT\t8 i\t9 ip\t:@C\nM,BE\t1 \t2 @N\t: m\n",
        {"M,AT": [8, 9], "M,BE": [1, 2]},
    ),
    "BLS": (
        "Series ID,Year,Period,Label,Value\nA,1990,M01,1990 Jan,1\nA,1990,M02,1990 Feb,2\n",
        {"A": [1, 2]},
    ),
    "ONS": (
        "Title,Output\nCDID,K222\nRelease date,13-12-2024\nImportant notes,\n"
        "1948,1\n1949,2\n1950,3\n",
        {"Output": [1, 2, 3]},
    ),
    "Bank of England": (
        ",A1. Headline series\nSection,Accounts\nDescription,GDP,,Wages,Wages\n"
        "Units,£mn,Growth,Nominal,Real\n1700,1,,4,6\n1701,2,3,5,7\n",
        {"GDP": [1, 2], "GDP, Growth": [3], "Wages, Nominal": [4, 5], "Wages, Real": [6, 7]},
    ),
    "FRED text": (
        "Date Range: 1919-01-01 to 2020-01-01\n\nDATE  VALUE\n1919-01-01  5\n1919-02-01  4\n",
        {"VALUE": [5, 4]},
    ),
    "long note": ('year,x,note\n1990,1,"' + "see\n" * 30 + '"\n1991,2,\n', {"x": [1, 2]}),
    "repeated header": ("year,x\n1990,1\nyear,x\n1991,2\n", {"x": [1, 2]}),
}


@pytest.mark.parametrize(("content", "expected"), NAMED.values(), ids=NAMED)
def test_every_series_is_found_and_named(read, content, expected):
    assert contents(read(content)) == expected


def test_marks_for_gaps(read):
    content = "year,x,z\n1990,k.A.,1\n1991,n.v.,-99.0\n1992,4,0\n"
    assert contents(read(content, missing=["k.A.", "n.v.", -99])) == {"x": [4], "z": [1, 0]}
    assert contents(read("year,x\n1990,0\n1991,2\n", missing=0)) == {"x": [2]}


def test_quarters_named_by_a_month(read):
    periods = pd.period_range("1990Q1", periods=6, freq="Q")
    content = table(",x", rows=[(f"{p.end_time:%b-%Y}", 1) for p in periods])
    assert read(content).index.equals(periods)
    assert len(read(content, frequency="monthly")) == 16


@pytest.mark.parametrize(
    ("labels", "frequency", "last"),
    [
        ("1990:01 1990:02 1990:03 1990:04 1991:01", "quarterly", "1991Q1"),
        ("2000-01 2001-02 2002-03", "annual", "2002"),
    ],
)
def test_periods_that_only_look_like_months(read, labels, frequency, last):
    content = table(rows=[(label, 1) for label in labels.split()])
    with pytest.raises(ValueError, match=f"frequency='{frequency}'"):
        read(content)
    levels = read(content, frequency=frequency)
    assert (str(levels.index[-1]), len(levels)) == (last, len(labels.split()))


def test_a_large_sheet_does_not_block_the_chosen_one(tmp_path, monkeypatch):
    book = openpyxl.Workbook()
    book.active.append(range(50))
    sheet = book.create_sheet("data")
    for row in [["year", "x"], [1990, 1], [1991, 2]]:
        sheet.append(row)
    book.save(tmp_path / "a.xlsx")
    monkeypatch.setattr(cells, "MOST_CELLS", 20)
    assert contents(data.read(tmp_path / "a.xlsx", sheet="data")) == {"x": [1, 2]}


@pytest.mark.filterwarnings("ignore:Two-digit years")
def test_a_short_year_in_front_is_refused_with_the_cure(read):
    rows = [(f"{year}-{month:02d}-01", 1) for year in range(10, 20) for month in range(1, 13)]
    with pytest.raises(ValueError, match="write that in four digits"):
        read(table(rows=rows))
