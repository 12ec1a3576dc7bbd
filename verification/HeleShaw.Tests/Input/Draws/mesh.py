"""The grid's cells as a mesh, with its points and elements in a random order."""
import numpy as np


def shuffled_mesh(case):
    """Returns the points in 3-D, the points of each element, and the cell that each element lies in."""
    grids = np.meshgrid(*map(case.edges, range(len(case.cells))), indexing="ij")
    points = np.zeros((grids[0].size, 3))
    numbers = np.reshape(case.sample(range(len(points)), len(points)), grids[0].shape)
    for axis, grid in enumerate(grids):
        points[numbers, axis] = grid
    if len(grids) == 1:
        corners = [numbers[:-1], numbers[1:]]
    else:
        corners = [numbers[:-1, :-1], numbers[1:, :-1], numbers[1:, 1:], numbers[:-1, 1:]]
    elements = np.column_stack([corner.ravel() for corner in corners])
    cells = np.arange(len(elements))
    if len(grids) == 2 and case.chance("triangles", 0.5):
        elements, cells = np.vstack([elements[:, :3], elements[:, [0, 2, 3]]]), np.tile(cells, 2)
    order = case.sample(range(len(cells)), len(cells))

    # A point in single precision may be off by 1e-6 of a cell, and neighbours differ by over 1e-3 of the peak.
    case.tolerance = 1e-5
    return points.astype(case.pick("points", "f8", "f4")), elements[order], cells[order]
