"""The definitions written out slowly, sharing nothing with the product but the base filters."""

import numpy as np

from mfb_core.wavelets.filters import filter_pair


def packet_filter(scale, band, wavelet):
    g, h = filter_pair(wavelet)
    u = g if band % 4 in (0, 3) else h
    if scale == 1:
        return u
    parent = packet_filter(scale - 1, band // 2, wavelet)
    v = np.zeros((2**scale - 1) * (len(g) - 1) + 1)
    for k, tap in enumerate(u):
        v[2 ** (scale - 1) * k :][: len(parent)] += tap * parent
    return v


def circular_filter(v, y):
    return sum(tap * np.roll(y, lag) for lag, tap in enumerate(v))


def statistic(y, family, variant, scale, wavelet, bandwidth):
    y = y - y.mean()
    nobs = len(y)
    if family == "mfb":
        filters = [packet_filter(scale, n, wavelet) for n in range(1, 2**scale)]
    else:
        filters = [packet_filter(m, 1, wavelet) for m in range(1, scale + 1)]
    lags = range(1, max(map(len, filters)))
    r = np.array([[v[k:] @ v[:-k] if k < len(v) else 0 for k in lags] for v in filters])
    w = np.array([circular_filter(v, y) for v in filters])
    excess = (w**2).sum(axis=1) / (y @ y) - [v @ v for v in filters]
    a = 4 * r @ r.T
    if variant == "g":
        return nobs * excess @ np.linalg.solve(a, excess)
    if variant == "robust":
        d = np.diag([np.sum(y**2 * np.roll(y, k) ** 2) for k in lags])
        return (y @ y / 2) ** 2 * excess @ np.linalg.solve(r @ d @ r.T, excess)
    z = (w**2 - np.array([circular_filter(v**2, y**2) for v in filters])) / 2
    z -= z.mean(axis=1, keepdims=True)
    omega = z @ z.T / nobs
    for j in range(1, bandwidth + 1):
        gamma = z[:, j:] @ z[:, :-j].T / nobs
        omega += (1 - j / (bandwidth + 1)) * (gamma + gamma.T)
    wv = np.sqrt(nobs * np.mean(y**2) ** 2 / (4 * np.diag(omega))) * excess
    sigma = a if variant == "triangle" else omega
    return wv @ np.linalg.solve(sigma / np.sqrt(np.outer(np.diag(sigma), np.diag(sigma))), wv)
