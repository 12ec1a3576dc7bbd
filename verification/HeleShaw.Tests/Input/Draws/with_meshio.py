"""meshio's VTU, legacy VTK and XDMF."""
import meshio
from draw import FLOATS, INTEGERS
from mesh import shuffled_mesh


def write(case):
    case.draw_grid(dimensions=(1, 2, 2, 2))
    form = case.pick("form", "vtu", "vtk", "xdmf", "series")
    case.path += ".xdmf" if form == "series" else f".{form}"
    kind = case.pick("type", *FLOATS * 2, *(INTEGERS if form in ("vtu", "vtk") else ["i4", "i8", "u4", "u8"]))
    case.values = case.field(kind)
    points, elements, cells = shuffled_mesh(case)
    shape = {2: "line", 3: "triangle", 4: "quad"}[elements.shape[1]]
    blocks = [(shape, elements.astype(case.pick("indices", "i4", "i8")))]
    data = lambda values: dict(rho=[values.ravel()[cells]], p=[case.field("f8").ravel()[cells]])
    mesh = meshio.Mesh(points, blocks, cell_data=data(case.values))
    if form == "vtu":
        binary, compression = case.chance("binary", 0.7), case.pick("compression", None, "zlib", "zlib", "lzma")
        meshio.vtu.write(case.path, mesh, binary, compression, header_type=case.pick("header", None, "UInt64"))
        case.refusal = "LZMA" if binary and compression == "lzma" else None
    elif form == "vtk":
        meshio.vtk.write(case.path, mesh, case.pick("version", "4.2", "5.1"), binary=case.chance("binary", 0.5))
    elif form == "xdmf":
        storage = case.pick("storage", "HDF", "HDF", "XML", "Binary")
        meshio.xdmf.write(case.path, mesh, data_format=storage, compression=case.pick("compression", None, "gzip"),
                          compression_opts=None)
    else:
        with meshio.xdmf.TimeSeriesWriter(case.path, case.pick("storage", "HDF", "XML")) as series:
            series.write_points_cells(points, blocks)
            for time in case.draw_times(most=4)[0]:
                series.write_data(time, cell_data=data(case.values if time == 0.5 else case.field(kind)))
