"""NPY, NPZ and the tables of savetxt."""
import numpy as np
from draw import FLOATS, INTEGERS
from workspace import variables


def write(case):
    form = case.pick("form", "npy", "npz", "npz", "txt")
    case.draw_grid(dimensions=(1, 2, 2) if form == "txt" else (1, 2, 2, 3))
    case.path += f".{form}"
    dtype = np.dtype(case.pick("type", *FLOATS * 2, "f2", *INTEGERS)).newbyteorder(case.pick("byte order", "<", ">"))
    lay = case.pick("memory", np.ascontiguousarray, np.asfortranarray)
    if form == "npz":
        saved = {name: lay(array) for name, array in variables(case, dtype)[0].items()}
        if case.chance("others", 0.4):
            saved |= dict(title="a run", settings=dict(m=2), steps=7, nothing=[])
        case.pick("save", np.savez, np.savez_compressed)(case.path, **saved)
        return

    case.values, order = case.field("f8" if form == "txt" else dtype), case.draw_order()
    array = case.values.transpose(order)
    if form == "txt" and case.chance("points", 0.5):
        grids = np.meshgrid(*map(case.centres, range(len(order))), indexing="ij")
        array = np.column_stack([column.transpose(order).ravel() for column in (*grids, case.values)])
        names = [*case.letters, "rho"]
    else:
        names = []
        if order != sorted(order):
            case.say_order(order)
    if form == "txt":
        separator = case.pick("separator", " ", ",", "\t", ";")
        options = dict(fmt=case.pick("digits", "%.18e", "%.17g", "%25.17e"), comments=case.choice(["# ", ""]))
        np.savetxt(case.path, array, delimiter=separator, header=separator.join(names), **options)
        return

    if case.chance("stack", 0.3):
        earlier = [case.field(dtype, array.shape) for _ in case.draw_times()[0][1:]]
        array = np.stack([*earlier, array], case.pick("along", 0, -1))
        case.warnings.append("no times")
    with open(case.path, "wb") as file:
        np.lib.format.write_array(file, lay(array), version=case.pick("version", (1, 0), (2, 0), (3, 0)))
