"""VTK's own writers: kinds of data sets, encodings, compressors, byte orders and pieces."""
import numpy as np
from draw import FLOATS, INTEGERS
from mesh import shuffled_mesh
from vtkmodules import vtkCommonCore as core, vtkCommonDataModel as model, vtkIOLegacy as legacy, vtkIOXML as xml
from vtkmodules.util.numpy_support import numpy_to_vtk

ENDINGS = dict(ImageData="vti", RectilinearGrid="vtr", StructuredGrid="vts", UnstructuredGrid="vtu", PolyData="vtp")


def wrap(values, name=None):
    array = numpy_to_vtk(np.ascontiguousarray(values), deep=True)
    array.SetName(name)
    return array


def set_points(data, places):
    points = core.vtkPoints()
    points.SetData(wrap(places))
    data.SetPoints(points)


def fill_lattice(case, data, kind):
    """Returns where the values go, and the cell of each."""
    at_points, missing = case.chance("at points", 0.4), 3 - len(case.cells)
    lines = [(case.centres if at_points else case.edges)(axis) for axis in range(len(case.cells))] + [[0.0]] * missing
    first = [case.choice([0, 0, 3, -2]) for _ in case.cells] + [0] * missing
    data.SetExtent([end for low, line in zip(first, lines) for end in (low, low + len(line) - 1)])
    if kind == "ImageData":
        data.SetSpacing([1 / case.cells[0]] * 3)
        data.SetOrigin([line[0] - low / case.cells[0] for low, line in zip(first, lines)])
    elif kind == "RectilinearGrid":
        for letter, line in zip("XYZ", lines):
            getattr(data, f"Set{letter}Coordinates")(wrap(line))
    else:
        set_points(data, np.column_stack([grid.ravel("F") for grid in np.meshgrid(*lines, indexing="ij")]))
    cells = np.arange(case.values.size).reshape(case.cells).ravel("F")
    return data.GetPointData() if at_points else data.GetCellData(), cells


def fill_mesh(case, data):
    points, elements, cells = shuffled_mesh(case)
    set_points(data, points)
    data.Allocate(len(elements))
    shape = {2: model.VTK_LINE, 3: model.VTK_TRIANGLE, 4: model.VTK_QUAD}[elements.shape[1]]
    for element in elements.tolist():
        data.InsertNextCell(shape, len(element), element)
    return data.GetCellData(), cells


def write(case):
    kind = case.pick("kind", *ENDINGS)
    lattice = ENDINGS[kind] in ("vti", "vtr", "vts")
    case.draw_grid(dimensions=(1, 2, 2, 3) if lattice else (1, 2, 2))
    case.values = case.field(case.pick("type", *FLOATS * 2, *INTEGERS))
    data = getattr(model, f"vtk{kind}")()
    holder, cells = fill_lattice(case, data, kind) if lattice else fill_mesh(case, data)
    if case.chance("others", 0.5):
        holder.SetVectors(wrap(np.ones((len(cells), 3)), "velocity"))
        data.GetFieldData().AddArray(wrap([0.5], "TimeValue"))
    (holder.SetScalars if case.chance("active", 0.5) else holder.AddArray)(wrap(case.values.ravel()[cells], "rho"))

    if case.chance("legacy", 0.3):
        writer, ending, mode = legacy.vtkDataSetWriter(), "vtk", case.pick("mode", "ASCII", "Binary")
        getattr(writer, f"SetFileTypeTo{mode}")()
        writer.SetFileVersion(case.pick("version", 42, 51))

        # This writer prints six digits of a float and of an image's origin and spacing.
        case.tolerance = 1e-4
    else:
        writer, ending = getattr(xml, f"vtkXML{kind}Writer")(), ENDINGS[kind]
        for setting, *choices in (
            ("DataMode", "Ascii", "Binary", "Appended", "Appended"),
            ("CompressorType", "None", "None", "ZLib", "ZLib", "ZLib", "LZ4"),
            ("ByteOrder", "LittleEndian", "BigEndian"),
            ("HeaderType", "UInt32", "UInt64"),
            ("IdType", "Int32", "Int64"),
        ):
            getattr(writer, f"Set{setting}To{case.pick(setting, *choices)}")()
        writer.SetEncodeAppendedData(case.chance("base64", 0.5))
        writer.SetBlockSize(case.pick("block", 32768, 64, 8))
        case.tolerance = max(case.tolerance, 1e-7 if case.options["DataMode"] == "Ascii" else 0)
        if case.options["CompressorType"] == "LZ4" and case.options["DataMode"] != "Ascii":
            case.refusal = "LZ4"
    if kind == "PolyData":
        case.refusal = "POLYDATA" if ending == "vtk" else kind
    case.path += f".{ending}"
    writer.SetFileName(case.path)
    writer.SetInputData(data)
    writer.Write()
