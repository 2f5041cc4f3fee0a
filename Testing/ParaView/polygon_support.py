"""What the polygon tests share."""
import ctypes

import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkPolyData

from support import cell_array, output_of


def rectangle(x0, y0, x1, y1):
    return [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]


def polydata(rings, kind="Polys", dtype=float):
    """`kind` is Polys, Strips, Lines, or Loops for lines that repeat their first point."""
    cells, corners = vtkCellArray(), []
    for ring in rings:
        ids = list(range(len(corners), len(corners) + len(ring)))
        ids += ids[:1] if kind == "Loops" else []
        cells.InsertNextCell(len(ids), ids)
        corners += [(*point, 0)[:3] for point in ring]
    data, points = vtkPolyData(), vtkPoints()
    points.SetData(numpy_to_vtk(np.array(corners, dtype).reshape(-1, 3), deep=True))
    data.SetPoints(points)
    getattr(data, "SetLines" if kind == "Loops" else "Set" + kind)(cells)
    return data


def with_array(data, name, values, on="Cell"):
    array = numpy_to_vtk(np.array(values), deep=True)
    array.SetName(name)
    getattr(data, f"Get{on}Data")().AddArray(array)
    return data


def source_of(data):
    producer = simple.TrivialProducer()
    producer.GetClientSideObject().SetOutput(data)
    producer.UpdatePipeline()
    return producer


def cells_of(data):
    """The points of each triangle or contour."""
    if data.GetNumberOfCells() == 0:
        return []
    cells = data.GetLines() if data.GetNumberOfLines() else data.GetPolys()
    points = vtk_to_numpy(data.GetPoints().GetData())[vtk_to_numpy(cells.GetConnectivityArray())]
    return np.split(points, vtk_to_numpy(cells.GetOffsetsArray())[1:-1])


def cell_areas(data, normal=(0, 0, 1)):
    """Positive for the cells that run counter-clockwise about `normal`."""
    return np.array([np.cross(cell[1:-1] - cell[0], cell[2:] - cell[0]).sum(axis=0) @ normal / 2
                     for cell in cells_of(data)])


def area_of(source, normal=(0, 0, 1)):
    return cell_areas(output_of(source), normal).sum()


class Geos:
    """The outside judge of contours."""

    def __init__(self):
        self.library = ctypes.CDLL("libgeos_c.so.1")
        self.library.initGEOS(None, None)
        self.library.GEOSGeomFromWKT.restype = ctypes.c_void_p
        self.library.GEOSisValidReason.restype = ctypes.c_char_p
        self.library.GEOSBuffer.restype = ctypes.c_void_p

    def shape(self, contours):
        polygons = {}
        for cell, polygon in zip(cells_of(contours), cell_array(contours, "PolygonId")):
            ring = ",".join(f"{x!r} {y!r}" for x, y, _ in cell.tolist())
            polygons.setdefault(polygon, []).append(f"({ring})")
        text = ",".join(f"({','.join(rings)})" for rings in polygons.values())
        text = f"MULTIPOLYGON({text})" if polygons else "MULTIPOLYGON EMPTY"
        return ctypes.c_void_p(self.library.GEOSGeomFromWKT(text.encode()))

    def buffered_area(self, shape, distance):
        buffer = self.library.GEOSBuffer(shape, ctypes.c_double(distance), 16)
        area = ctypes.c_double()
        self.library.GEOSArea(ctypes.c_void_p(buffer), ctypes.byref(area))
        return area.value

    def verdict(self, contours):
        return self.library.GEOSisValidReason(self.shape(contours)).decode()
