"""netCDF: formats, the order and the names of dimensions, coordinates, masks and packing."""
import netCDF4
import numpy as np
from draw import FLOATS, INTEGERS


def write(case):
    case.draw_grid()
    case.path += ".nc"
    form = case.pick("format", *["NETCDF4"] * 8, "NETCDF4_CLASSIC", "NETCDF3_64BIT_OFFSET")
    case.refusal = "classic format" if "3" in form else None
    kind = case.pick("type", *FLOATS * 3, *(INTEGERS if form == "NETCDF4" else INTEGERS[:3]))
    order, times = case.draw_order().copy(), None
    if case.chance("series", 0.5):
        times, index = case.draw_times()
        order.insert(case.randint(0, len(order)) if form == "NETCDF4" else 0, len(order))
    spelling = case.pick("dimensions", "{}", "{}", "n{}", "{}_dim", "{}_face")
    names = [spelling.format(letter) for letter in case.letters] + ["time"]
    shape = case.cells + ([] if times is None else [len(times)])

    with netCDF4.Dataset(case.path, "w", format=form) as file:
        group = file.createGroup("run") if form == "NETCDF4" and case.chance("group", 0.2) else file
        unlimited = [(axis == len(case.cells) or form == "NETCDF4") and case.random() < 0.4 for axis in range(4)]
        for axis, length in enumerate(shape):
            file.createDimension(names[axis], None if unlimited[axis] else length)
        if times is not None:
            file.createVariable("time", "f8", ["time"])[:] = times
        if case.chance("coordinates", 0.6):
            for axis, letter in enumerate(case.letters):
                file.createVariable(letter, case.choice(FLOATS), [names[axis]])[:] = case.centres(axis)

        options = dict(zlib=case.chance("zlib", 0.4), shuffle=case.random() < 0.5)
        options["fletcher32"] = case.chance("checksums", 0.3)
        if case.chance("own chunks", 0.5):
            options["chunksizes"] = [case.randint(1, shape[axis]) for axis in order]
        packed = kind[0] == "f" and case.chance("packed", 0.15)
        stored = np.dtype("i2" if packed else kind)
        if form == "NETCDF4" and case.chance("big-endian", 0.2):
            options["endian"], stored = "big", stored.newbyteorder(">")
        fill = case.pick("fill", None, None, "own", "off")
        own = case.choice([np.nan, -999]) if stored.kind == "f" else np.iinfo(stored).max
        options["fill_value"] = {None: None, "own": own, "off": False}[fill]
        name = case.pick("name", "rho", "u")
        variable = group.createVariable(name, stored, [names[axis] for axis in order], **options)
        if packed:
            variable.scale_factor, variable.add_offset = 1 / 30000, 0.5
        for number in range(case.pick("attributes", 0, 1, 12)):
            variable.setncattr(f"note{number}", case.choice([1.5, "text", [1, 2, 3]]))

        values = np.ma.array(case.field(kind, shape))
        case.blocked = (stored.itemsize > 1 or fill == "own") and case.chance("masked", 0.3)
        if case.blocked:
            values[(0,) * len(case.cells)] = np.ma.masked
        variable[tuple(slice(shape[axis]) for axis in order)] = values.transpose(order)

    if packed:
        values = np.ma.around((values - 0.5) / (1 / 30000)).astype(float) / 30000 + 0.5
        case.tolerance = 1e-15
    case.values = (values if times is None else values[..., index]).filled(0)
