"""Finite volumes with a complementarity condition, in 1-D and 2-D with obstacles. Needs NumPy and SciPy.

    heleshaw verify --solver-command "python3 complementarity.py"    # as a live process
    python3 complementarity.py problems/*/                           # or on the folders of `heleshaw problems`

A step is rho' = (1 + 4 tau lambda) rho - tau (4 p - laplacian p), with p >= 0, rho' <= 1 and p (1 - rho') = 0.
"""
import json
import sys
from pathlib import Path

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

FIRST_LINE = {"name": "complementarity", "scheme": "other", "dimensions": [1, 2], "maxCells": 8192, "flows": True}


def operator(cells, h, blocked):
    """4 - laplacian, with no flux through the outer walls or the faces of blocked cells."""
    number = np.arange(blocked.size).reshape(cells)
    matrix = 4 * sparse.identity(blocked.size)
    for axis in range(len(cells)):
        lower = np.delete(number, -1, axis).ravel()
        upper = np.delete(number, 0, axis).ravel()
        is_open = ~blocked[lower] & ~blocked[upper]
        each = sparse.identity(blocked.size, format="csr")
        gradient = (each[upper[is_open]] - each[lower[is_open]]) / h
        matrix = matrix + gradient.T @ gradient
    return matrix.tocsr()


def step(matrix, density, lam, tau):
    """Active sets: the cells that overflow get a pressure, until no other does."""
    grown = (1 + 4 * tau * lam) * density
    pressure = np.zeros_like(density)
    full = np.zeros(density.size, bool)
    while True:
        new = np.where(full, 1, grown - tau * (matrix @ pressure))
        if not (new > 1).any():
            return new, pressure
        full |= new > 1
        pressure[full] = spsolve(matrix[full][:, full].tocsc(), (grown[full] - 1) / tau, permc_spec="MMD_AT_PLUS_A")


def solve(request):
    """The density and the pressure at the end of a request, flat and in C order."""
    density = np.array(request["density"], float)
    blocked = np.array(request.get("obstacle", np.zeros(density.size)), bool)
    matrix = operator(request["cells"], request["size"][0] / request["cells"][0], blocked)
    for _ in range(request.get("steps", 1)):
        density, pressure = step(matrix, density, request["lambda"], request["tau"])
    return density, pressure


def answer(folder):
    """Writes the answer to the problem in a folder."""
    request = json.loads((folder / "problem.json").read_text())
    density, pressure = solve(request)
    np.save(folder / "density.npy", density.reshape(request["cells"]))
    np.save(folder / "pressure.npy", pressure.reshape(request["cells"]))


def serve():
    """Answers each line of standard input."""
    print(json.dumps(FIRST_LINE), flush=True)
    for line in sys.stdin:
        density, pressure = solve(json.loads(line))
        print(json.dumps({"density": density.tolist(), "pressure": pressure.tolist()}), flush=True)


if __name__ == "__main__":
    for name in sys.argv[1:]:
        answer(Path(name))
    if len(sys.argv) == 1:
        serve()
