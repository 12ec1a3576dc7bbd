"""HDF5: versions, layouts, tables of chunks, growth, filters, types, and what else a file may hold."""
import h5py
import numpy as np
from draw import FLOATS, INTEGERS
from workspace import variables


def write(case):
    # Thousands of chunks make the deeper B-trees, and the arrays that are kept in pages.
    many = case.chance("many chunks", 0.06)
    case.draw_grid(dimensions=[2] if many else (1, 2, 2, 2, 3), most=70 if many else 9)
    kind = case.pick("type", *FLOATS * 5, "f2", *INTEGERS, "g")
    saved, name, order = variables(case, np.dtype(kind).newbyteorder(case.pick("byte order", "<", "<", "<", ">")))
    case.refusal = "long doubles" if kind == "g" else None
    case.path += ".h5"
    libver = case.pick("libver", "earliest", "v108", "latest", "latest", "latest")
    ordered = case.chance("track order", 0.2)
    user_block = case.pick("user block", 0, 0, 0, 512, 2048)
    with h5py.File(case.path, "w", libver=libver, userblock_size=user_block, track_order=ordered) as file:
        group = file.require_group(case.pick("group", "/", "/", "run", "run/fields"))
        dataset = create(case, group, name, saved.pop(name), many)
        group.update(saved)
        if case.chance("labels", 0.2):
            for dimension, axis in zip(dataset.dims, order):
                dimension.label = "xyzt"[axis]
            case.axes, case.warnings = None, []
        add_others(case, group, dataset)

    # Scale-offset rounds the values, so h5py says what they have become.
    if case.options.get("filter") == "scaleoffset":
        with h5py.File(case.path) as file:
            read = file[case.options["group"]][name][()]
        rounded = dict(zip(case.written.ravel().tolist(), read.ravel().tolist()))
        case.values = [rounded[value] for value in case.values.ravel().tolist()]


def create(case, group, name, array, many):
    case.written = array
    unchunked = ["plain", "plain", "compact", "external", "virtual", "link"]
    layout = "chunked" if many else case.pick("layout", *["chunked"] * 14, *unchunked)
    plist = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
    if layout == "chunked":
        return create_chunked(case, group, name, array, plist, many)
    if layout in ("virtual", "link"):
        with h5py.File(case.path + ".source", "w") as source:
            source["a"] = array
        if layout == "link":
            group[name] = h5py.ExternalLink(case.path + ".source", "a")
            return group[name]
        case.refusal = case.refusal or "virtual"
        virtual = h5py.VirtualLayout(array.shape, array.dtype)
        virtual[...] = h5py.VirtualSource(case.path + ".source", "a", array.shape)
        return group.create_virtual_dataset(name, virtual)
    if layout == "compact" and array.nbytes < 60000:
        plist.set_layout(h5py.h5d.COMPACT)
    external = [(case.path + ".raw", 24, array.nbytes)] if layout == "external" else None
    return group.create_dataset(name, data=array, dcpl=plist, external=external)


def create_chunked(case, group, name, array, plist, many):
    chunks = [case.randint(1, 2 if many else n) for n in array.shape]
    room = [case.choice([n, n, n, None, n + case.randint(1, 9)]) for n in array.shape]
    case.options |= dict(shape=array.shape, chunks=chunks, room=room)
    options = dict(chunks=tuple(chunks), maxshape=tuple(room), shuffle=case.chance("shuffle", 0.3))
    packing = case.pick("filter", *[None, "gzip"] * 5, "lzf", "scaleoffset", "szip")
    if packing == "gzip":
        options |= dict(compression="gzip", compression_opts=case.randint(0, 9))
    elif packing == "scaleoffset" and array.dtype.str[1:] not in ("f2", "f16"):
        options["scaleoffset"] = case.randint(3, 6) if array.dtype.kind == "f" else 0
        case.refusal = "big endian" if array.dtype.byteorder == ">" else None
    elif packing == "lzf" or (packing == "szip" and np.prod(chunks) >= 8):
        options["compression"] = packing
        case.refusal = case.refusal or ("LZF" if packing == "lzf" else "szip")
    options["fletcher32"] = "scaleoffset" not in options and case.chance("checksums", 0.3)
    if case.chance("early", 0.2):
        plist.set_alloc_time(h5py.h5d.ALLOC_TIME_EARLY)

    # A chunk that holds only the fill value need not be written.
    filling = case.pick("filling", "whole", "whole", "growing", "sparse")
    if filling == "sparse" and "scaleoffset" not in options and array.dtype.itemsize <= 8:
        options["fillvalue"] = array.flat[0]
    shape = [1 if filling == "growing" and most != n else n for n, most in zip(array.shape, room)]
    dataset = group.create_dataset(name, shape, array.dtype, dcpl=plist, **options)
    for axis in np.flatnonzero(np.not_equal(shape, array.shape)):
        for length in range(2, array.shape[axis] + 1, 7):
            dataset.resize(length, axis)
            dataset[...] = array[tuple(map(slice, dataset.shape))]
    dataset.resize(array.shape)
    if "fillvalue" in options:
        for part in dataset.iter_chunks():
            if (array[part] != array.flat[0]).any():
                dataset[part] = array[part]
    else:
        dataset[...] = array
    return dataset


def add_others(case, group, dataset):
    # Over eight members or attributes are kept in a heap.
    for number in range(case.pick("members", 0, 0, 12, 60)):
        group[f"parameter{number}"] = number
    for number in range(case.pick("attributes", 0, 0, 12)):
        dataset.attrs[f"note{number}"] = case.choice([1.5, "text", [1, 2, 3], np.bytes_("bytes"), 1j])
    if case.chance("texts", 0.3):
        group["title"], group["names"], group["nothing"] = "a run", ["a", "bc"], h5py.Empty("f8")
        group["reference"] = group.ref
    if case.chance("own type", 0.15):
        group["types/one"] = np.dtype([("size", "i8")])
        kind = group["types/one"]
        kind.attrs.create("kind", np.zeros((), kind.dtype), dtype=kind)
        group.create_dataset("settings", (), dtype=kind)
        if case.options["name"] == "u":
            case.warnings.append("passed over")
