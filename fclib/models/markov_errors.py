"""The standard errors of a Markov-switching autoregression, from its likelihood's curvature."""

import numpy as np
from scipy.special import expit

from fclib.models.common.uncertainty import likelihood_errors
from fclib.numerics.markov_em import LAGS, LEVEL, LOGIT_LIMIT, SIGMA, STAY, Problem


def standard_errors(
    variables: np.ndarray, hamilton: bool, theta: np.ndarray, unit: float
) -> np.ndarray:
    """In the order of the fit's ``params``. ``theta`` is for growth divided by ``unit``."""
    data = Problem(variables[:, :-1], variables[:, -1], hamilton, least_sigma=1e-9)
    cell = np.arange(theta.size).reshape(theta.shape)
    if hamilton:  # the regimes share their lags
        cell[1, LAGS:] = cell[0, LAGS:]
        order = np.r_[cell[0, LAGS:], cell[:, [LEVEL, SIGMA]].ravel(), cell[:, STAY]]
    else:
        order = np.r_[np.c_[cell[:, LEVEL:], cell[:, SIGMA]].ravel(), cell[:, STAY]]

    def loglik(values: np.ndarray) -> float:
        flat = np.empty(theta.size)
        flat[order] = values
        return data.em_step(flat[cell][None])[0][0]

    slopes = np.ones(theta.shape)  # of each parameter as reported, by its entry in theta
    slopes[:, STAY] = expit(theta[:, STAY]) * expit(-theta[:, STAY])
    slopes[:, SIGMA], slopes[:, LEVEL] = unit * np.exp(theta[:, SIGMA]), unit
    bounds = dict.fromkeys((-2, -1), (-LOGIT_LIMIT, LOGIT_LIMIT))
    return slopes.ravel()[order] * likelihood_errors(loglik, theta.ravel()[order], bounds)
