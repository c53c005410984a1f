"""Series in: the catalogue of data sets, a reader for files, and outliers."""

from fclib.data.catalogue import available, listing, load
from fclib.data.outliers import find_outliers, interpolate_outliers
from fclib.data.reader import read

__all__ = ["available", "find_outliers", "interpolate_outliers", "listing", "load", "read"]
