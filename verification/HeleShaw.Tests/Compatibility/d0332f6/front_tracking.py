"""Front tracking in 1-D with explicit Euler steps: a solver that knows nothing of transport or epsilon. Needs only Python.

    heleshaw verify --solver-command "python3 front_tracking.py"

A run of full cells is a tumour. Its pressure solves -p'' = 4 (lambda - p), with p = 0 at a front and p' = 0 at a wall,
and each of its ends pushes out mass at the rate |p'|. Everywhere else the density grows in place.
"""
import itertools
import json
import math
import sys


def step(request):
    old, lam, tau = request["density"], request["lambda"], request["tau"]
    n = len(old)
    h = request["size"][0] / n
    blocked = request.get("obstacle", [0] * n)

    def is_open(i):
        return 0 <= i < n and not blocked[i]

    def share(i, outward):
        """How much of cell i the tumour beside it fills, over the background beyond."""
        background = min(old[i], old[i + outward]) if is_open(i + outward) else 0
        return (old[i] - background) / (1 - background)

    def pour(i, outward, amount):
        while is_open(i) and amount > 0:
            total = density[i] + amount
            density[i], amount, i = min(1, total), total - 1, i + outward

    full = [rho > 1 - 1e-12 for rho in old]
    density = [1 if full[i] else old[i] * (1 + 4 * lam * tau) for i in range(n)]
    pressure = [0] * n
    for is_tumour, run in itertools.groupby(range(n), key=full.__getitem__):
        if not is_tumour:
            continue
        run = list(run)
        before, after = run[0] - 1, run[-1] + 1
        left = h * (run[0] - (share(before, -1) if is_open(before) else 0))
        right = h * (after + (share(after, 1) if is_open(after) else 0))
        if not is_open(before) and not is_open(after):
            pressure[run[0]:after] = [lam] * len(run)
            continue

        # A wall is a mirror, so the pressure peaks on it.
        middle = left if not is_open(before) else right if not is_open(after) else (left + right) / 2
        rim = math.cosh(2 * max(middle - left, right - middle))
        for i in filter(is_open, range(before, after + 1)):
            pressure[i] = lam * max(0, 1 - math.cosh(2 * ((i + 0.5) * h - middle)) / rim)
        for i, outward, face in (before, -1, h * run[0]), (after, 1, h * after):
            speed = 2 * lam * math.sinh(2 * abs(face - middle)) / rim
            pour(i, outward, tau * speed / h)
    return {"density": [min(1, rho) for rho in density], "pressure": pressure}


print(json.dumps({"name": "front tracking", "scheme": "other", "dimensions": [1]}), flush=True)
for line in sys.stdin:
    print(json.dumps(step(json.loads(line))), flush=True)
