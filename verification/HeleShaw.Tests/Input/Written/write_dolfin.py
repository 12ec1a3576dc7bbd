"""Writes the folder dolfin: on [0, 1] x [0, 0.5], rho = 2t (x + 2y) and p = 6t, at t = 0.25 and 0.5.

Run it alone, and then with mpirun -n 2.
"""
from dolfin import *

mesh = RectangleMesh(MPI.comm_world, Point(0, 0), Point(1, 0.5), 4, 2)


def states(family="P", degree=1):
    rho = Function(FunctionSpace(mesh, family, degree), name="rho")
    p = Function(FunctionSpace(mesh, "DG", 0), name="p")
    for t in 0.25, 0.5:
        rho.interpolate(Expression("2 * t * (x[0] + 2 * x[1])", t=t, degree=1))
        p.assign(Constant(6 * t))
        yield t, rho, p


def series(name, encoding=XDMFFile.Encoding.HDF5, **parameters):
    with XDMFFile(f"dolfin/{name}.xdmf") as file:
        file.parameters.update(parameters)
        for t, rho, p in states():
            file.write(rho, t, encoding)
            file.write(p, t, encoding)


def checkpoints(name, family, degree):
    with XDMFFile(f"dolfin/{name}.xdmf") as file:
        for t, rho, p in states(family, degree):
            file.write_checkpoint(rho, "rho", t, append=t > 0.25)
            file.write_checkpoint(p, "p", t, append=True)


if MPI.size(MPI.comm_world) > 1:
    checkpoints("checkpoint-parallel", "P", 1)
    raise SystemExit
series("plain")
series("shared", functions_share_mesh=True, rewrite_function_mesh=False)
series("ascii", XDMFFile.Encoding.ASCII, rewrite_function_mesh=False)
checkpoints("checkpoint", "P", 1)
checkpoints("checkpoint-dg", "DG", 1)
checkpoints("quadratic", "P", 2)
for encoding in "ascii", "base64", "compressed":
    file = File(f"dolfin/rho-{encoding}.pvd", encoding)
    for t, rho, _ in states():
        file << (rho, t)
labels = MeshFunction("size_t", mesh, 2, 7)
XDMFFile("dolfin/labels.xdmf").write(labels, XDMFFile.Encoding.ASCII)
File("dolfin/rho.xml") << rho
with HDF5File(mesh.mpi_comm(), "dolfin/vector.h5", "w") as file:
    file.write(rho, "rho")
mesh = RectangleMesh.create([Point(0, 0), Point(1, 0.5)], [4, 2], CellType.Type.quadrilateral)
checkpoints("checkpoint-quadrilaterals", "Q", 1)
