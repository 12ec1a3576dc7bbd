"""Writes the folder dolfinx: on [0, 1] x [0, 0.5], rho = 2t (x + 2y) and p = 6t, at t = 0.25 and 0.5.

Run it alone, and then with mpirun -n 2.
"""
import numpy as np
from dolfinx import fem, io, mesh
from mpi4py import MPI

world = MPI.COMM_WORLD


def states(domain, element=("Lagrange", 1)):
    rho = fem.Function(fem.FunctionSpace(domain, element), name="rho")
    p = fem.Function(fem.FunctionSpace(domain, ("DG", 0)), name="p")
    for t in 0.25, 0.5:
        rho.interpolate(lambda x: 2 * t * (x[0] + 2 * x[1]))
        p.x.array[:] = 6 * t
        yield t, rho, p


def xdmf(name, domain, encoding=io.XDMFFile.Encoding.HDF5):
    with io.XDMFFile(world, f"dolfinx/{name}.xdmf", "w", encoding) as file:
        file.write_mesh(domain)
        for t, rho, p in states(domain):
            file.write_function(rho, t)
            file.write_function(p, t)


def pvd(name, domain, element=("Lagrange", 1)):
    with io.VTKFile(world, f"dolfinx/{name}.pvd", "w") as file:
        for t, rho, p in states(domain, element):
            file.write_function([rho, p], t)


def rectangle(cell):
    return mesh.create_rectangle(world, np.array([[0, 0], [1, 0.5]]), [4, 2], cell)


triangles = rectangle(mesh.CellType.triangle)
if world.size > 1:
    xdmf("parallel", triangles)
    pvd("parallel", triangles)
else:
    xdmf("triangles", triangles)
    xdmf("quadrilaterals", rectangle(mesh.CellType.quadrilateral))
    xdmf("ascii", triangles, io.XDMFFile.Encoding.ASCII)
    xdmf("interval", mesh.create_unit_interval(world, 4))
    pvd("quadrilaterals", rectangle(mesh.CellType.quadrilateral))
    pvd("quadratic", triangles, ("Lagrange", 2))
    with io.VTKFile(world, "dolfinx/apart.pvd", "w") as file:
        for t, rho, p in states(triangles):
            file.write_function(rho, t)
            file.write_function(p, t)
