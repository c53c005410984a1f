import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fclib
from fclib import models
from fclib.backtesting.frames import each_series
from fclib.models.common.series import as_series

WAYS = {
    "periods": lambda p: p,
    "starts": lambda p: p.dt.start_time,
    "ends": lambda p: p.dt.end_time.dt.normalize(),
    "last moments": lambda p: p.dt.end_time,
    "in a zone": lambda p: p.dt.start_time.dt.tz_localize("Asia/Tokyo"),
    "dates": lambda p: p.dt.start_time.dt.date,
    "text of dates": lambda p: p.dt.end_time.dt.strftime("%Y-%m-%d"),
    "text of periods": lambda p: p.astype(str),
    "categories": lambda p: p.astype(str).astype("category"),
}


def wide(frequency="M"):
    walks = 50 + np.random.default_rng(0).standard_normal((30, 2)).cumsum(axis=0)
    walks[:3, 1] = np.nan
    return pd.DataFrame(walks, pd.period_range("1990", periods=30, freq=frequency), ["a", "b"])


def long(frame):
    rows = frame.rename_axis("ds").reset_index().melt("ds", var_name="unique_id", value_name="y")
    return rows.dropna().reset_index(drop=True)


def run(y, first_origin="1991-12"):
    return fclib.backtest(y, {"AR": models.AR(1)}, first_origin=first_origin, progress=False)


@pytest.mark.parametrize("way", WAYS.values(), ids=WAYS)
@pytest.mark.parametrize("frequency", "MQY")
def test_every_way_to_write_the_time(frequency, way):
    rows = long(wide(frequency)).sample(frac=1, random_state=0)
    found = each_series(rows.assign(ds=way(rows["ds"])))
    for name, expected in wide(frequency).items():
        assert as_series(found[name]).equals(expected.dropna())


@given(st.permutations(range(57)), st.sampled_from(["int64", "Int32", "uint8", float, object]))
def test_the_order_of_rows_does_not_matter(order, kind):
    frame = wide().reset_index(drop=True)
    found = each_series(long(frame).astype({"ds": kind}).iloc[order])
    assert list(found) == ["a", "b"]
    assert all(as_series(found[name]).equals(frame[name].dropna()) for name in frame)


@pytest.mark.parametrize("index", [[], ["unique_id"], ["unique_id", "ds"]])
def test_a_backtest_is_that_of_the_wide_frame(index):
    rows = long(wide())[::-1]
    rows["unique_id"] = pd.Categorical(rows["unique_id"], ["a", "b", "unused"])
    ours, expected = run(rows.set_index(index) if index else rows), run(wide())
    pd.testing.assert_frame_equal(ours.table, expected.table, check_exact=True)


def test_numbered_series_can_be_saved(tmp_path):
    result = run(long(wide().set_axis([7, 8], axis=1).reset_index(drop=True)), 25)
    result.save(tmp_path / "run.json.gz")
    assert fclib.Backtest.load(tmp_path / "run.json.gz").table["series"].unique().tolist() == [7, 8]


def test_compare_takes_one_series_with_or_without_its_name():
    rows, options = long(wide()), {"models": ["RandomWalk"], "progress": False}
    expected = fclib.compare(wide()["a"].rename("y"), **options).forecasts
    assert fclib.compare(rows[:30][["ds", "y"]], **options).forecasts.equals(expected)
    assert fclib.compare(rows[30:], **options).levels.name == "b"
    with pytest.raises(ValueError, match="2 series: 'a', 'b'"):
        fclib.compare(rows)


def test_regressors_are_not_dropped_in_silence():
    with pytest.warns(UserWarning, match="Left out: 'price'"):
        run(long(wide()).assign(price=1.0))


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda f: f.rename(columns={"y": "value"}), "has no y"),
        (lambda f: f.drop(columns="ds"), "has no ds"),
        (lambda f: f[:0], "no rows"),
        (lambda f: f.assign(ds=f["ds"].mask(f.index == 4)), "ds is missing in row 4"),
        (lambda f: f.assign(unique_id=f["unique_id"].mask(f.index == 5)), "missing in row 5"),
        (lambda f: f.assign(ds=f.index / 2), "ds holds floating values"),
        (lambda f: f.assign(ds=[1, *f["ds"][1:]]), "ds holds mixed"),
        (lambda f: f.assign(ds="01/02/1990"), "the text '01/02/1990'"),
        (lambda f: f.assign(ds=pd.date_range("1990", periods=57)), "not monthly"),
        (lambda f: f.drop(40), "'b' has a gap after 1991-01"),
        (lambda f: pd.concat([f, f[3:4]]), "'a' repeats a period"),
        (lambda f: f.assign(y="high"), "'a' must hold numbers"),
    ],
)
def test_bad_frames_are_refused(spoil, cause):
    with pytest.raises(ValueError, match=cause):
        run(spoil(long(wide())))


def test_one_backtest_has_one_frequency():
    rows = [long(wide("M")[["a"]]), long(wide("Q")[["b"]])]
    with pytest.raises(ValueError, match="'a' and 'b' differ in frequency"):
        run(pd.concat(part.assign(ds=part["ds"].dt.start_time) for part in rows))
