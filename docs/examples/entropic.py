"""The entropic step on small grids in 1, 2 or 3 dimensions, by Newton's method on a dense plan. Needs NumPy.

    heleshaw verify --solver-command "python3 entropic.py"
"""
import json
import os
import sys

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Threads only slow down matrices this small.
import numpy as np


def solve_dual(v, cost, alpha, w, epsilon, v_max, tolerance):
    """Maximizes the dual over v <= v_max, with u eliminated. Returns v, the plan's second marginal and the residual."""

    def evaluate(v):
        exponent = (v - cost) / epsilon
        peak = exponent.max(axis=1)
        near = exponent > peak[:, None] - 100  # The rest is far below rounding, and underflow is slow.
        kernel = np.exp(exponent - peak[:, None], where=near, out=np.zeros_like(cost))
        total = kernel.sum(axis=1)
        sent = np.exp((np.log(alpha) + epsilon * (peak + np.log(w * total))) / (1 + epsilon))
        plan = kernel * (sent / total)[:, None]
        return plan, sent, -(1 + epsilon) * sent.sum() - np.exp(-v).sum()

    plan, sent, value = evaluate(v)
    for _ in range(200):
        received = plan.sum(axis=0)
        gradient = np.exp(-v) - received
        free = (v < v_max) | (gradient < 0)
        residual = np.abs(gradient[free]).max(initial=0)
        if residual <= tolerance:
            return v, received, residual
        part = plan[:, free] / np.sqrt(sent)[:, None]
        hessian = np.diag((np.exp(-v) + received / epsilon)[free]) - part.T @ part / (epsilon * (1 + epsilon))
        direction = np.zeros_like(v)
        direction[free] = np.linalg.solve(hessian, gradient[free])
        for halvings in range(40):
            trial = np.minimum(v + direction / 2**halvings, v_max)
            plan, sent, trial_value = evaluate(trial)
            if trial_value >= value - 1e-14 * abs(value):  # Near the top, only rounding tells values apart.
                break
        v, value = trial, trial_value
    return v, received, residual


def step(request):
    cells, tau, epsilon = request["cells"], request["tau"], request["epsilon"]
    h = request["size"][0] / cells[0]
    kappa = 1 - 2 * tau * request["lambda"]
    alpha = np.array(request["density"], dtype=float)
    sources = alpha > 0
    targets = np.array(request.get("obstacle", 0 * alpha)) == 0
    density, pressure = np.zeros_like(alpha), np.zeros_like(alpha)
    if sources.any():
        x = h * np.indices(cells).reshape(len(cells), -1).T
        distance = np.linalg.norm(x[sources, None] - x[None, targets], axis=2)
        cost = np.where(distance < np.pi / 2, np.log1p(np.tan(distance) ** 2), np.inf)  # -2 log cos, accurate near 0
        v_max = -np.log(kappa)
        v = np.full(targets.sum(), v_max)

        # Newton's method needs a good start, which the same step with a larger epsilon gives.
        for stage in range(max(0, int(np.log2(0.1 / epsilon) / 2)), -1, -1):
            tolerance = 1e-3 if stage else 1e-10 + 1e-15 / epsilon
            v, received, residual = solve_dual(v, cost, alpha[sources], h ** len(cells), epsilon * 4**stage, v_max, tolerance)
        if not residual <= tolerance:
            return {"error": f"no convergence: the residual is {residual:.1e}"}
        density[targets] = np.minimum(1, received / kappa)
        pressure[targets] = kappa * np.expm1(v_max - v) / (2 * tau)
    return {"density": density.tolist(), "pressure": pressure.tolist()}


print(json.dumps({"name": "dense Newton", "scheme": "entropic", "dimensions": [1, 2, 3], "maxCells": 256}), flush=True)
for line in sys.stdin:
    print(json.dumps(step(json.loads(line))), flush=True)
