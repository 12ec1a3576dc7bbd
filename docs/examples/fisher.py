"""An invasion under Fisher's equation, as in fisher.json. Needs NumPy.

    du/dt = D d2u/dx2 + r u (1 - u),    no flux at either end,    u = 1 for x < 5 at first

It takes explicit steps with central differences.

    python3 fisher.py 160 320 640     # cells
    heleshaw converge fisher.json fisher-160.npy fisher-320.npy fisher-640.npy --out report
"""
import sys

import numpy as np

r, D = 1, 1
LENGTH, END = 40, 10


def run(n):
    h = LENGTH / n
    u = 1.0 * ((np.arange(n) + 0.5) * h < 5)
    steps = int(np.ceil(END / (0.2 * h**2 / D)))
    for _ in range(steps):
        u += END / steps * (D * np.diff(np.pad(u, 1, mode="edge"), 2) / h**2 + r * u * (1 - u))
    return u


for cells in map(int, sys.argv[1:]):
    np.save(f"fisher-{cells}.npy", run(cells))
