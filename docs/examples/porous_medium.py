"""Logistic growth with p = D rho, in micrometres and hours, by implicit finite volumes. Needs NumPy and SciPy.

    d(rho)/dt = div(rho grad p) + r (1 - rho / K) rho

    python3 porous_medium.py problems/*/                           # the folders of `heleshaw problems`
    heleshaw verify --solver-command "python3 porous_medium.py -"  # as a live process
"""
import json
import sys
from pathlib import Path

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

r, K, D = 0.04, 3000, 0.2

FIRST_LINE = {
    "name": "porous medium", "scheme": "other", "dimensions": [1, 2], "maxCells": 4096, "flows": True,
    "model": {
        "growth": "r * (1 - rho / K)",
        "pressure": {"coefficient": "D", "exponent": 1},
        "constants": {"r": 0.04, "K": 3000, "D": 0.2},
    },
}


def laplacian(blocked, h):
    """With no flux through the outer walls or the faces of blocked cells."""
    number = np.arange(blocked.size).reshape(blocked.shape)
    each = sparse.identity(blocked.size, format="csr")
    matrix = 0 * each
    for axis in range(blocked.ndim):
        lower = np.delete(number, -1, axis).ravel()
        upper = np.delete(number, 0, axis).ravel()
        is_open = ~blocked.flat[lower] & ~blocked.flat[upper]
        gradient = (each[upper[is_open]] - each[lower[is_open]]) / h
        matrix = matrix - gradient.T @ gradient
    return matrix


def flow(density, blocked, h, tau, steps):
    """Each step grows the density, and spreads it by Newton's method on rho - tau D/2 laplacian(rho^2)."""
    spread = tau * D * laplacian(blocked, h)
    rho = density.ravel()
    for _ in range(steps):
        rho = grown = rho + tau * r * (1 - rho / K) * rho
        while abs(residual := rho - spread @ rho**2 / 2 - grown).max() > 1e-7 * K:
            jacobian = sparse.identity(rho.size) - spread @ sparse.diags(rho)
            rho = np.maximum(rho - spsolve(jacobian.tocsc(), residual, permc_spec="MMD_AT_PLUS_A"), 0)
    return rho.reshape(density.shape)


def solve(request):
    """The density at the end of a request."""
    density = np.reshape(request["density"], request["cells"]).astype(float)
    blocked = np.reshape(request.get("obstacle", np.zeros(density.size)), density.shape) > 0
    return flow(density, blocked, request["size"][0] / request["cells"][0], request["tau"], request.get("steps", 1))


def serve():
    """Answers each line of standard input."""
    print(json.dumps(FIRST_LINE), flush=True)
    for line in sys.stdin:
        density = solve(json.loads(line)).ravel()
        print(json.dumps({"density": density.tolist(), "pressure": (D * density).tolist()}), flush=True)


if __name__ == "__main__":
    if sys.argv[1:] == ["-"]:
        serve()
    else:
        for folder in map(Path, sys.argv[1:]):
            density = solve(json.loads((folder / "problem.json").read_text()))
            np.save(folder / "density.npy", density)
            np.save(folder / "pressure.npy", D * density)
