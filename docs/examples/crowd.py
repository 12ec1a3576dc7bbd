"""A crowd leaves a room by a door, as in crowd.json. Needs NumPy and SciPy.

    d(rho)/dt + div(rho (v - grad p)) = 0,    rho <= 1,    p >= 0,    p (1 - rho) = 0

Each step moves everyone towards the door by upwind fluxes, and then corrects the density by the least pressure that
keeps it at most 1.

    python3 crowd.py 16 32 64     # cells across the room
    heleshaw converge crowd.json crowd-16.npy crowd-32.npy crowd-64.npy --out report
"""
import sys

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

SPEED, END = 1, 0.5


def run(n):
    h = 1 / n
    # The last column lies outside the room. It stays empty, and has no pressure.
    x, y = np.meshgrid((np.arange(n * 9 // 8 + 1) + 0.5) * h, (np.arange(n) + 0.5) * h, indexing="ij")
    free = ((x < 1) | (abs(y - 0.5) < 0.125)).ravel()
    inside = (x < 1.125).ravel()
    rho = 0.8 * ((abs(x - 0.5625) < 0.3125) & (abs(y - 0.5) < 0.375)).ravel()

    number = np.arange(x.size).reshape(x.shape)
    lower = np.concatenate([number[:-1].ravel(), number[:, :-1].ravel()])
    upper = np.concatenate([number[1:].ravel(), number[:, 1:].ravel()])
    is_open = free[lower] & free[upper]
    lower, upper = lower[is_open], upper[is_open]
    each = sparse.identity(x.size, format="csr")
    difference = each[upper] - each[lower]
    velocity = -difference @ (SPEED * np.hypot(x - 1.25, y - 0.5)).ravel() / h
    # The exit is half a cell away from the last centres.
    push = (difference.T @ sparse.diags(np.where(inside[upper], 1.0, 2.0)) @ difference).tocsr()

    steps = round(2 * END / h)
    full = np.zeros(x.size, bool)
    for _ in range(steps):
        rho = rho + END / steps / h * (difference.T @ (velocity * np.where(velocity > 0, rho[lower], rho[upper])))
        while True:
            pressure = np.zeros(x.size)
            if full.any():
                pressure[full] = spsolve(push[full][:, full].tocsc(), rho[full] - 1)
            corrected = (rho - push @ pressure) * inside
            full, before = np.where(full, pressure > 0, corrected > 1 + 1e-12), full
            if (full == before).all():
                break
        rho = corrected
    return rho.reshape(x.shape)[:-1]


for cells in map(int, sys.argv[1:]):
    np.save(f"crowd-{cells}.npy", run(cells))
