import numpy as np
import pandas as pd
import pytest

from fclib import data


def test_samples_have_periods_and_no_gaps():
    spans = {
        "uk_gdp": "1873 1991",
        "us_monthly": "1959-01 2026-07",
        "us_unadjusted_quarterly": "1960Q1 1991Q4",
    }
    for name, span in spans.items():
        levels = data.load(name)
        assert f"{levels.index[0]} {levels.index[-1]}" == span
        assert levels.notna().all(axis=None)


def test_panels_come_from_the_chosen_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("FCLIB_DATA", str(tmp_path))
    with pytest.raises(FileNotFoundError, match="FCLIB_DATA"):
        data.load("uk_annual")
    (tmp_path / "uk_annual.csv").write_text("period,gdp\n1700,1\n1701,2\n", encoding="utf-8")
    assert data.load("uk_annual")["gdp"].tolist() == [1, 2]
    assert data.listing().loc[["uk_annual", "oecd_monthly_2024"], "status"].tolist() == [
        "differs",
        "missing",
    ]


def test_unknown_name():
    with pytest.raises(ValueError, match="Choose from: uk_gdp"):
        data.load("uk")


def test_a_mean_needs_every_part():
    monthly = data.load("us_monthly")
    annual = data.average(monthly, "annual")["USA"]
    assert annual["2025"] == pytest.approx(monthly.loc["2025", "USA"].mean())
    assert np.isnan(annual["2026"])
    quarterly = data.load("us_unadjusted_quarterly")
    assert data.average(quarterly, "quarterly").equals(quarterly)
    with pytest.raises(ValueError, match="quarterly or shorter"):
        data.average(data.load("uk_gdp"), "quarterly")


def test_outliers_found_recursively_owe_nothing_to_later_data(rng):
    levels = pd.Series(np.exp(rng.standard_t(2, 200).cumsum() / 100))
    found = data.find_outliers(levels, first_origin=99)
    slow = dict(data.find_outliers(levels[:100]))
    for end in range(100, 200):
        slow |= dict(data.find_outliers(levels[: end + 1]).loc[end:])
    assert found.to_dict() == pytest.approx(slow)
    assert not found.index.equals(data.find_outliers(levels).index)


def test_outliers(rng):
    levels = pd.Series(100 * np.exp(rng.normal(0, 0.01, 300).clip(-0.02, 0.02).cumsum()))
    spoilt = levels.copy()
    spoilt[[50, 51]] *= [0.8, 0.9]  # a strike of two months
    spoilt[200:] *= 1.15  # a lasting jump
    spoilt[299] *= 0.8  # no later neighbour
    assert data.find_outliers(spoilt).index.tolist() == [50, 51, 52, 200, 299]
    mended = data.interpolate_outliers(spoilt)
    assert mended.index[mended != spoilt].tolist() == [50, 51, 200]
    assert mended[49:53].tolist() == pytest.approx(np.linspace(levels[49], levels[52], 4))
    with pytest.raises(ValueError, match="positive levels"):
        data.find_outliers(levels - 100)
    with pytest.raises(TypeError, match="pass a column"):
        data.find_outliers(levels.to_frame())


def test_only_the_three_strikes_are_interpolated():
    quarters = pd.period_range("1960Q1", periods=48, freq="Q")
    smooth = pd.DataFrame(
        dict.fromkeys(["FRA", "ITA", "USA"], 50.0 + np.arange(48) + 5 * quarters.quarter), quarters
    )
    struck = smooth.copy()
    struck.loc["1963Q1", "FRA"] = struck.loc["1968Q2", "FRA"] = struck.loc["1969Q4", "ITA"] = 1
    pd.testing.assert_frame_equal(data.interpolate_strikes(struck), smooth)
    assert (struck == 1).to_numpy().sum() == 3
    pd.testing.assert_frame_equal(data.interpolate_strikes(struck[:"1963"]), struck[:"1963"])
    with pytest.raises(TypeError, match="a row per quarter"):
        data.interpolate_strikes(data.load("us_monthly"))
