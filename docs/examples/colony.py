"""A colony with logistic growth and the pressure p = D rho, in micrometres and hours, by explicit finite volumes."""
import numpy as np

N = 20

r, K, D, T = 0.04, 3000, 0.2, 48
h = 1000 / N
x = -500 + h * (np.arange(N) + 0.5)
X, Y = np.meshgrid(x, x, indexing="ij")
rho0 = 2000.0 * (X**2 + Y**2 < 200**2)

steps = int(np.ceil(T / (0.2 * h**2 / (D * K))))
dt = T / steps
rho = rho0
for _ in range(steps):
    u = np.pad(D * rho**2 / 2, 1, mode="edge")  # Nothing crosses the walls.
    spread = np.diff(u[:, 1:-1], 2, axis=0) + np.diff(u[1:-1], 2, axis=1)
    rho = rho + dt * (spread / h**2 + r * (1 - rho / K) * rho)

np.savez(f"run{N}.npz", X=X, Y=Y, rho0=rho0, rho=rho, t=T)
