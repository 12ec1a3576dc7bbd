"""The flows of TruthWorkloads.cs by the method of lines, with SciPy's BDF and an exact sparse Jacobian.

    python3 finite_volumes.py power|nutrient FILE

FILE holds the initial density as raw doubles, and receives the last one. The seconds of the solve are printed.
"""
import sys
import time

import numpy as np
from scipy import sparse
from scipy.integrate import solve_ivp

M, DIFFUSION, UPTAKE = 40, 0.05, 5
is_fed = sys.argv[1] == "nutrient"
start = np.fromfile(sys.argv[2])
size = start.size
n = round(size**0.5)


def laplacian(at_walls):
    """at_walls is -1 for no flux, and -3 for the value 0 half a cell away."""
    diagonal = np.r_[at_walls, np.full(n - 2, -2.0), at_walls]
    line = n**2 * sparse.diags([1, diagonal, 1], [-1, 0, 1], shape=(n, n))
    return sparse.kronsum(line, line, format="csr")


closed, held = laplacian(-1), laplacian(-3)


def parts(y):
    rho = np.clip(y[:size], 0, 2)
    return rho, rho**M, np.maximum(1 - rho**M, 0), y[size:] if is_fed else 1


def rate(_, y):
    rho, p, slack, c = parts(y)
    tissue = closed @ (M / (M + 1) * p * rho) + 4 * c * slack**2 * rho
    return np.r_[tissue, DIFFUSION * (held @ (c - 1)) - UPTAKE * rho * c] if is_fed else tissue


def jacobian(_, y):
    rho, p, slack, c = parts(y)
    tissue = closed @ sparse.diags(M * p) + sparse.diags(4 * c * slack * (slack - 2 * M * p))
    if not is_fed:
        return tissue.tocsc()
    food = DIFFUSION * held - sparse.diags(UPTAKE * rho)
    return sparse.bmat([[tissue, sparse.diags(4 * slack**2 * rho)], [sparse.diags(-UPTAKE * c), food]], "csc")


began = time.perf_counter()
first = np.r_[start, np.ones(size)] if is_fed else start
end = solve_ivp(rate, (0, 0.25), first, "BDF", t_eval=[0.25], jac=jacobian, rtol=1e-3, atol=1e-4)
if not end.success:
    sys.exit(end.message)
print(time.perf_counter() - began)
end.y[:size, -1].tofile(sys.argv[2])
