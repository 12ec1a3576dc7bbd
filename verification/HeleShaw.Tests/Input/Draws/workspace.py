"""What any workspace may hold: a field or a stack of frames, in some order of axes, with or without coordinates."""
import numpy as np


def variables(case, dtype):
    """Returns the variables by name, the field's name, and the axis that each of its indices runs along (t is 3)."""
    order = case.draw_order()
    kind = case.pick("coordinates", None, "vectors", "vectors", "arrays", "edges")
    ghosts = case.pick("ghosts", 0, 0, 0, 1, 2) if kind in ("vectors", "arrays") and min(case.cells) >= 4 else 0
    shape = [n + 2 * ghosts for n in case.cells]
    saved, stack = {}, case.pick("stack", None, "first", "last")
    if stack:
        saved["t"], index = case.draw_times()
        frames = case.field(dtype, shape + [len(saved["t"])])
        order = [3] + order if stack == "first" else order + [3]
        state, array = frames[..., index], frames.transpose([min(axis, len(shape)) for axis in order])
    else:
        state = case.field(dtype, shape)
        array = state.transpose(order)
    case.values = state[tuple(slice(ghosts, ghosts + n) for n in case.cells)]

    space = [axis for axis in order if axis < 3]
    lines = [case.edges(axis) if kind == "edges" else case.centres(axis, ghosts) for axis in range(len(shape))]
    if kind == "arrays":
        grids = np.meshgrid(*lines, indexing="ij")
        saved |= {letter.upper(): grid.transpose(space) for letter, grid in zip(case.letters, grids)}
    elif kind:
        saved |= dict(zip(case.letters, lines))
    if kind is None or (kind != "arrays" and len(set(shape)) < len(shape)):
        if space != sorted(space):
            case.say_order(space)
        elif kind:
            case.warnings.append("equally long")

    # Whole numbers on cells may be labels, unless they have the field's name.
    name = case.pick("name", "rho", "density", "u" if state.dtype.kind == "f" else "rho")
    if case.chance("start", 0.2):
        saved[case.choice(["y0", "u0", "rho_init"])] = state[::-1]
    return saved | {name: array}, name, order
