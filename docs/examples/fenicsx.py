"""Answers problems in 1-D and 2-D by linear finite elements with a lumped mass matrix. For DOLFINx 0.5, in serial.

    heleshaw problems --out problems --dimensions 1,2 --max-cells 4096
    python3 fenicsx.py problems/*/
    heleshaw verify --answers problems

Obstacles are holes in the mesh. Both fields are written to one XDMF series, as for ParaView.
"""
import json
import sys
from pathlib import Path

import numpy as np
import scipy.sparse
import scipy.sparse.linalg
import ufl
from dolfinx import fem, io, mesh
from mpi4py import MPI


def grid_cells(domain, h):
    """The indices of the grid's cell around each element."""
    dimension = domain.topology.dim
    elements = np.arange(domain.topology.index_map(dimension).size_local, dtype=np.int32)
    return tuple((mesh.compute_midpoints(domain, dimension, elements)[:, :dimension] / h).astype(int).T)


def open_part(size, blocked):
    if blocked.ndim == 1:
        box = mesh.create_interval(MPI.COMM_WORLD, len(blocked), [0, size[0]])
    else:
        box = mesh.create_rectangle(MPI.COMM_WORLD, np.array([[0, 0], size]), blocked.shape)
    free = np.flatnonzero(blocked[grid_cells(box, size[0] / len(blocked))] == 0)
    return mesh.create_submesh(box, blocked.ndim, free.astype(np.int32))[0]


def answer(folder):
    problem = json.loads((folder / "problem.json").read_text())
    tau = problem["tau"]
    h = problem["size"][0] / problem["cells"][0]
    domain = open_part(problem["size"], np.load(folder / "obstacle.npy"))
    initial = fem.Function(fem.FunctionSpace(domain, ("DG", 0)))
    initial.x.array[:] = np.load(folder / "initial.npy")[grid_cells(domain, h)]

    space = fem.FunctionSpace(domain, ("Lagrange", 1))
    u, v = ufl.TrialFunction(space), ufl.TestFunction(space)
    volume = fem.assemble_vector(fem.form(v * ufl.dx)).array.copy()
    mass = fem.assemble_vector(fem.form(initial * v * ufl.dx)).array.copy()
    stiffness = fem.petsc.assemble_matrix(fem.form(ufl.dot(ufl.grad(u), ufl.grad(v)) * ufl.dx))
    stiffness.assemble()
    relief = tau * (scipy.sparse.csr_matrix(stiffness.getValuesCSR()[::-1]) + scipy.sparse.diags(4 * volume))

    rho, p = fem.Function(space, name="rho"), fem.Function(space, name="p")
    saturated = np.zeros(len(volume), bool)
    with io.XDMFFile(domain.comm, str(folder / "density.xdmf"), "w") as file:
        file.write_mesh(domain)
        t = 0.0

        # Each step grows the mass by explicit Euler, and finds the pressure that keeps the density from passing 1:
        #     rho' = (1 + 4 lambda tau) rho + tau (Laplacian p - 4 p),   rho' <= 1,   p >= 0,   p (1 - rho') = 0.
        for step in range(1, problem["steps"] + 1):
            mass = grown = (1 + 4 * problem["lambda"] * tau) * mass

            # The saturated set only widens, so add the nodes that overflow until none does.
            while (overflow := mass > (1 + 1e-9) * volume).any():
                saturated |= overflow
                inside = relief[saturated][:, saturated]
                p.x.array[saturated] = scipy.sparse.linalg.spsolve(inside, (grown - volume)[saturated])
                mass = grown - relief @ p.x.array

            t += tau
            if (problem["steps"] - step) % 16 == 0:
                rho.x.array[:] = mass / volume
                file.write_function(rho, t)
                file.write_function(p, t)


for name in sys.argv[1:]:
    answer(Path(name))
