"""The series in a wide frame, or in a long one as statsforecast and its kin have them."""

import warnings
from collections.abc import Hashable

import pandas as pd

from fclib.reading.labels import some
from fclib.reading.periods import parse_label, to_periods

LONG = ["unique_id", "ds", "y"]
BAD_TIMES = "Give dates, periods or whole numbers throughout, as with pd.to_datetime."


def each_series(y: pd.Series | pd.DataFrame) -> dict[Hashable, pd.Series]:
    """The series by name. Only the frame's shape is checked, so one bad series spoils no other."""
    if isinstance(y, pd.Series):
        name = "y" if y.name is None else y.name
        return {name: y.rename(name)}
    if not isinstance(y, pd.DataFrame) or y.columns.empty:
        raise ValueError(
            "y must be a pandas Series, or a DataFrame with a column per series or with the "
            "columns unique_id, ds and y."
        )
    if y.columns.has_duplicates:
        raise ValueError(
            f"y has two columns named {y.columns[y.columns.duplicated()][0]!r}. Rename one."
        )
    return _from_long(y) if _is_long(y) else dict(y.items())


def one_series(levels: pd.Series | pd.DataFrame) -> pd.Series:
    """The series in a frame that should hold one."""
    found = each_series(levels)
    if len(found) > 1:
        raise ValueError(
            f"There are {len(found)} series: {some(map(str, found))}. Choose with column= "
            "(--column), or use compare_all (--all)."
        )
    return next(iter(found.values()))


def _is_long(frame: pd.DataFrame) -> bool:
    if "unique_id" in [*frame.columns, *frame.index.names]:
        return True
    dated = isinstance(frame.index, pd.PeriodIndex | pd.DatetimeIndex)
    return {"ds", "y"} <= set(frame.columns) and not dated


def _from_long(frame: pd.DataFrame) -> dict[Hashable, pd.Series]:
    in_index = [name for name in LONG if name in frame.index.names and name not in frame]
    frame = frame.reset_index(in_index) if in_index else frame
    frame = frame if "unique_id" in frame else frame.assign(unique_id="y")
    if lacking := [name for name in LONG if name not in frame]:
        raise ValueError(
            f"A long frame needs the columns unique_id, ds and y, and this has no {lacking[0]}. "
            "Name them so, with .rename(columns=...)."
        )
    if frame.empty:
        raise ValueError("The long frame has no rows. Check how it was filtered.")
    for name in LONG[:2]:
        if (blank := frame[name].isna()).any():
            raise ValueError(
                f"{name} is missing in row {blank.idxmax()}. Fill it, or drop the row."
            )
    if others := [str(name) for name in frame if name not in LONG]:
        warnings.warn(
            f"The models use only unique_id, ds and y. Left out: {some(others)}.", stacklevel=5
        )
    values = frame["y"].set_axis(_times(frame["ds"]))
    groups = values.groupby(pd.Index(frame["unique_id"]), observed=True)
    return {name: own.sort_index().rename(name) for name, own in groups}


def _times(ds: pd.Series) -> pd.Index:
    times = pd.Index(ds.astype(object).tolist() if ds.dtype in ("object", "category") else ds)
    if times.inferred_type == "string":
        times = _from_text(times)
    elif times.inferred_type == "date":
        times = pd.to_datetime(times)
    if isinstance(times, pd.DatetimeIndex):
        return times.tz_localize(None).rename(None)
    if isinstance(times, pd.PeriodIndex):
        return times.rename(None)
    if times.inferred_type in ("integer", "floating") and (ds.astype(float) % 1 == 0).all():
        return times.astype("int64").rename(None)
    raise ValueError(f"ds holds {times.inferred_type} values, such as {ds.iloc[0]}. {BAD_TIMES}")


def _from_text(texts: pd.Index) -> pd.Index:
    """Periods are read as in a file. Dates must have the year first."""
    places, distinct = texts.factorize()
    labels = [label for text in distinct if (label := parse_label(text)) and label.kind != "date"]
    if len(labels) == len(distinct) and len({label.kind for label in labels}) == 1:
        return to_periods(labels, None, None)[places]
    dates = pd.to_datetime(texts, format="ISO8601", errors="coerce")
    if dates.hasnans:
        raise ValueError(f"ds has the text {texts[dates.isna()][0]!r}. {BAD_TIMES}")
    return dates
