"""SciPy's MAT files."""
import numpy as np
import scipy.io
import scipy.sparse
from draw import FLOATS, INTEGERS
from workspace import variables


def write(case):
    case.draw_grid()
    saved, name, order = variables(case, case.pick("type", *FLOATS * 2, *INTEGERS))
    if order[0] == 3 and case.chance("cells", 0.4):
        frames = np.empty(len(saved["t"]), object)
        frames[:] = list(saved[name])
        saved[name] = frames
    if case.chance("others", 0.5):
        saved |= dict(title="é, ρ", names=np.array(["a", "bc"], object), nothing=[], flag=True, root=1j)
    if name != "u" and case.chance("matrices", 0.3):
        saved |= dict(A=scipy.sparse.eye(4), B=scipy.sparse.eye(3, dtype=bool), spectrum=np.array([1j, 2]))
    for _ in range(case.pick("structs", 0, 0, 1, 2)):
        saved = dict(run=saved)
    case.path += ".mat"
    scipy.io.savemat(
        case.path,
        saved,
        do_compression=case.chance("compressed", 0.5),
        long_field_names=case.chance("long names", 0.3),
        oned_as=case.pick("vectors", "row", "column"),
    )
