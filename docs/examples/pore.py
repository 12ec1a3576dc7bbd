"""A square pore fills from its walls under the Porous-Fisher equation, as in pore.json. Needs NumPy.

    du/dt = D div(u grad u) + r u (1 - u),    u = 1 on the walls,    u = 0 inside at first

It takes explicit steps on a grid of nodes, whose first and last lie on the walls.

    python3 pore.py 32 64 128     # intervals along a wall
    heleshaw converge pore.json pore-32.npz pore-64.npz pore-128.npz --out report
"""
import sys

import numpy as np

r, D = 0.6, 400
SIDE, END = 400, 7


def run(n):
    h = SIDE / n
    u = np.pad(np.zeros((n - 1, n - 1)), 1, constant_values=1)
    inner = u[1:-1, 1:-1]
    steps = int(np.ceil(END / (0.2 * h**2 / D)))
    for _ in range(steps):
        w = u**2 / 2
        laplacian = (w[2:, 1:-1] + w[:-2, 1:-1] + w[1:-1, 2:] + w[1:-1, :-2] - 4 * w[1:-1, 1:-1]) / h**2
        inner += END / steps * (D * laplacian + r * inner * (1 - inner))
    return u


for intervals in map(int, sys.argv[1:]):
    nodes = np.linspace(0, SIDE, intervals + 1)
    X, Y = np.meshgrid(nodes, nodes, indexing="ij")
    np.savez(f"pore-{intervals}.npz", X=X, Y=Y, density=run(intervals))
