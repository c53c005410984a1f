"""The error that a backtest survives."""


class FitError(ValueError):
    """The data are valid, but the model cannot be estimated on them or its forecast explodes.

    >>> import numpy as np
    >>> from fclib.models import AR
    >>> try:
    ...     AR(lags=1).fit(3.0 ** np.arange(30) + np.arange(30) % 3).forecast(12)
    ... except FitError:
    ...     print("Use another model.")
    Use another model.
    """
