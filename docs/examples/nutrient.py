"""A tumour that grows on a nutrient, under the hard constraint, in 1-D and 2-D with obstacles. Needs NumPy and SciPy.

    heleshaw verify --solver-command "python3 nutrient.py"

A step solves for the steady nutrient c, and then rho' = (1 + tau g c) rho + tau laplacian p, with p (1 - rho') = 0.
"""
import json
import sys

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

GROWTH, UPTAKE, SUPPLY = 4, 25, 100

FIRST_LINE = {
    "name": "nutrient", "scheme": "other", "dimensions": [1, 2], "maxCells": 8192, "flows": True,
    "model": {
        "growth": "g * c",
        "nutrient": {"diffusion": 1, "reaction": "s * (1 - rho) * (1 - c) - k * rho * c", "steady": True},
        "constants": {"g": 4, "k": 25, "s": 100},
    },
}


def laplacian(cells, h, blocked):
    """With no flux through the outer walls or the faces of blocked cells."""
    number = np.arange(blocked.size).reshape(cells)
    each = sparse.identity(blocked.size, format="csr")
    gradients = []
    for axis in range(len(cells)):
        lower = np.delete(number, -1, axis).ravel()
        upper = np.delete(number, 0, axis).ravel()
        is_open = ~blocked[lower] & ~blocked[upper]
        gradients.append((each[upper[is_open]] - each[lower[is_open]]) / h)
    return -sum(gradient.T @ gradient for gradient in gradients).tocsr()


def linear_solve(matrix, right):
    return spsolve(matrix.tocsc(), right, permc_spec="MMD_AT_PLUS_A")


def step(delta, density, tau):
    """Active sets: the cells that overflow get a pressure, until no other does."""
    supply = SUPPLY * (1 - density)
    nutrient = linear_solve(sparse.diags(supply + UPTAKE * density) - delta, supply)
    grown = (1 + tau * GROWTH * nutrient) * density
    pressure = np.zeros_like(density)
    full = np.zeros(density.size, bool)
    while True:
        new = np.where(full, 1, grown + tau * (delta @ pressure))
        if not (new > 1).any():
            return new, pressure, nutrient
        full |= new > 1
        pressure[full] = linear_solve(-delta[full][:, full], (grown[full] - 1) / tau)


print(json.dumps(FIRST_LINE), flush=True)
for line in sys.stdin:
    request = json.loads(line)
    density = np.array(request["density"], float)
    blocked = np.array(request.get("obstacle", np.zeros(density.size)), bool)
    delta = laplacian(request["cells"], request["size"][0] / request["cells"][0], blocked)
    for _ in range(request.get("steps", 1)):
        density, pressure, nutrient = step(delta, density, request["tau"])
    reply = {"density": density.tolist(), "pressure": pressure.tolist(), "nutrient": nutrient.tolist()}
    print(json.dumps(reply), flush=True)
