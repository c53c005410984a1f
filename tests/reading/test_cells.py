"""Flags, dashes, and dates that do not stand for periods."""

import numpy as np
import pandas as pd
import pytest

from fclib.cli import main

pytestmark = pytest.mark.filterwarnings("error")
LAYOUTS = [
    "period;x\n2001-01;{}\n2001-02;{}\n2001-03;{}\n",
    "geo;period;value\nx;2001-01;{}\nx;2001-02;{}\nx;2001-03;{}\nz;2001-01;1\n",
    "geo;2001-01;2001-02;2001-03\nx;{};{};{}\nz;1;2;3\n",
]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_flags(values, layout):
    flags = " bdep/ bcdefinprsuz/ pe/  b/ b p/ b,p/ (bdep)/(ep)/(b)(p)/ bdep@C/ @C/|C/ p|N/p/*"
    for flag in flags.split("/"):
        assert values(layout.format(9.1, f"9.2{flag}", 9.4))["x"] == [9.1, 9.2, 9.4], flag
    for gap in (": bdep", ":c", ":(z)", ": @C", ":|C"):
        assert values(layout.format(9.1, gap, 9.4))["x"] == [9.1, 9.4], gap


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_unit_is_not_a_flag(read, layout):
    for unit in (" million", " bn", "bn", " (bn)", " m", " k", " bps", " pence", " usd", " crore"):
        for cells in ((1, f"5{unit}", 3), (f"4{unit}", f"5{unit}", f"6{unit}")):
            with pytest.raises(ValueError, match="not a number"):
                read(layout.format(*cells))


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("dash", "-–—−")
def test_a_dash_may_mean_zero(values, layout, dash):
    changes = layout.format("+0.2", dash, "-0.1")
    assert values(changes, dash="zero")["x"] == [0.2, 0, -0.1]
    assert values(changes, dash="gap")["x"] == values(changes, missing=dash)["x"] == [0.2, -0.1]
    with pytest.warns(UserWarning, match="--dash zero"):
        assert values(changes)["x"] == [0.2, -0.1]
    assert values(layout.format(1, dash, 3))["x"] == [1, 3]
    assert values(layout.format(dash, "..", 3), dash="zero")["x"] == [0, 3]


def test_the_message_about_a_gap_names_the_option(tmp_path, capsys):
    cells = [*np.random.default_rng(0).integers(1, 9, 40)]
    cells[20] = "-"
    pd.Series(cells, range(1960, 2000), name="x").to_csv(tmp_path / "in.csv")
    command = ["compare", str(tmp_path / "in.csv"), "--out", str(tmp_path), "--models", "none"]
    assert main(command) == 1
    assert "(--dash zero)" in capsys.readouterr().err
    main([*command, "--dash", "zero"])
    assert "Unknown model" in capsys.readouterr().err  # the next check after the one for gaps


def wide(dates):
    return "date,x\n" + "".join(f"{date:%Y-%m-%d},{i}\n" for i, date in enumerate(dates))


def long(dates):
    rows = (f"{area},{date:%Y-%m-%d},1\n" for area in ("XX", "YY") for date in dates)
    return "area,date,value\n" + "".join(rows)


def across(dates):
    return f"item,{','.join(f'{date:%Y-%m-%d}' for date in dates)}\nx{',1' * len(dates)}\n"


def dates(text):
    return pd.to_datetime(text.split())


IRREGULAR = {
    "sparse": dates("2001-01-02 2001-01-20 2001-04-09 2001-11-05 2002-02-04"),
    "never two in a month": dates("2001-01-02 2001-02-20 2001-04-09 2001-11-27 2002-02-14"),
    "round the end of a month": dates("2001-01-30 2001-01-31 2001-02-01"),
    "two days": dates("2001-01-31 2001-02-01"),
    **{
        f: pd.date_range("2001-01-05", periods=30, freq=f)
        for f in ("B", "W", "2W", "3W", "4W", "6W")
    },
    **{
        f"random {seed}": pd.Timestamp("2001")
        + pd.to_timedelta(np.random.default_rng(seed).integers(5, 90, 20).cumsum(), "D")
        for seed in range(4)
    },
}


@pytest.mark.parametrize("days", IRREGULAR.values(), ids=IRREGULAR)
@pytest.mark.parametrize("layout", [wide, long, across])
def test_irregular_dates_get_the_message_for_daily_data(read, days, layout):
    with pytest.raises(ValueError, match="Average daily or weekly"):
        read(layout(days))


def test_weeks_get_it_too(read):
    with pytest.raises(ValueError, match="Average daily or weekly"):
        read("week,x\n2001-W01,1\n2001-W02,2\n")
    monthly = long(pd.date_range("2001", periods=40, freq="MS"))
    with pytest.raises(ValueError, match="Average daily or weekly"):
        read(monthly + "ZZ,2001-01-08,1\nZZ,2001-01-15,1\nZZ,2001-01-22,1\n")


@pytest.mark.parametrize("freq", ["BMS", "BME", "WOM-1FRI", "WOM-3WED", "BQE", "BYE"])
@pytest.mark.parametrize("kept", [range(24), [0, 1, 4, 6, 7, 12, 23]])
def test_working_days_may_stand_for_periods(read, freq, kept):
    assert len(read(wide(pd.date_range("2001", periods=24, freq=freq)[list(kept)]))) == 24


def test_other_dates_that_stand_for_months(read):
    assert len(read(wide(dates("2001-01-02 2001-02-20 2001-03-09 2001-04-30")))) == 4
    assert len(read(wide(IRREGULAR["never two in a month"]), frequency="monthly")) == 14
    firsts = pd.date_range("2001", periods=12, freq="MS")
    middles = "".join(f"ZZ,2001-0{month}-15,1\n" for month in (1, 2, 3, 4))
    assert read(long(firsts) + middles).shape == (12, 3)
    assert len(read(wide(firsts[:4]) + "2001-03-20,1", duplicates="last")) == 4
