"""Writes the folder gmsh: a mesh of [0, 1] x [0, 0.5], bare and with rho = x + 2y."""
import os

import gmsh

os.makedirs("gmsh", exist_ok=True)
gmsh.initialize()
gmsh.model.occ.addRectangle(0, 0, 0, 1, 0.5)
gmsh.model.occ.synchronize()
gmsh.model.addPhysicalGroup(1, [1, 2])
gmsh.model.addPhysicalGroup(2, [1])
gmsh.option.setNumber("Mesh.MeshSizeMin", 0.4)
gmsh.model.mesh.generate(2)
tags, points, _ = gmsh.model.mesh.getNodes()
view = gmsh.view.add("rho")
gmsh.view.addHomogeneousModelData(view, 0, "", "NodeData", tags, points[0::3] + 2 * points[1::3], time=0.5)
for binary in 0, 1:
    gmsh.option.setNumber("Mesh.Binary", binary)
    gmsh.write(f"gmsh/bare-{binary}.vtk")
    for version in 2.2, 4.1:
        gmsh.option.setNumber("Mesh.MshFileVersion", version)
        gmsh.view.write(view, f"gmsh/rho-{version}-{binary}.msh")
gmsh.view.write(view, "gmsh/rho.pos")
triangles = gmsh.model.mesh.getElementsByType(2)[0]
view = gmsh.view.add("rho")
gmsh.view.addHomogeneousModelData(view, 0, "", "ElementData", triangles, [0.5] * len(triangles))
gmsh.view.write(view, "gmsh/elements.msh")
