"""Runs OpenFOAM's tools, and builds small grids to give them."""
import os
import re
import subprocess

import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkIdList, vtkPoints, vtkStringArray
from vtkmodules.vtkCommonDataModel import VTK_HEXAHEDRON, VTK_POLYHEDRON, vtkUnstructuredGrid

SIDES = ["xmin", "xmax", "ymin", "ymax", "zmin", "zmax"]


def without_mpi():
    """The environment, but for what would make a child take itself for one of our ranks."""
    return {name: value for name, value in os.environ.items()
            if not name.startswith(("OMPI_", "PMIX_"))}


def run_foam(tool, case, *arguments):
    environment = without_mpi()
    environment.setdefault("WM_PROJECT_DIR", "/usr/share/openfoam")
    done = subprocess.run([tool, "-case", str(case), *arguments], env=environment, text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=120)
    if done.returncode:
        raise RuntimeError(done.stdout)
    return done.stdout


def figure(log, pattern):
    """The number that stands for @ in the pattern, or 0 if the log has no such line."""
    found = re.search(pattern.replace("@", r"([-+\d.e]*\d)"), log)
    return float(found.group(1)) if found else 0


def source_of(data):
    source = simple.TrivialProducer()
    source.GetClientSideObject().SetOutput(data)
    return source


def grid_of(points, cells):
    """A grid of cells given as pairs of a type and ids, which for a polyhedron are faces."""
    grid, coordinates = vtkUnstructuredGrid(), vtkPoints()
    coordinates.SetData(numpy_to_vtk(np.array(points, float), deep=True))
    grid.SetPoints(coordinates)
    grid.Allocate()
    for kind, ids in cells:
        if kind == VTK_POLYHEDRON:
            ids = [len(ids)] + [item for face in ids for item in (len(face), *face)]
        id_list = vtkIdList()
        for item in ids:
            id_list.InsertNextId(int(item))
        grid.InsertNextCell(kind, id_list)
    return grid


def add_array(fields, name, values):
    if len(values) and isinstance(values[0], str):
        array = vtkStringArray()
        for value in values:
            array.InsertNextValue(value)
    else:
        array = numpy_to_vtk(np.array(values), deep=True)
    array.SetName(name)
    fields.AddArray(array)


def named_block(n, jitter=0.0, part=slice(None), as_polyhedra=False):
    """That part of n^3 cubes, named as the mesher names its output. The top layer is material 2."""
    at = np.indices((n + 1,) * 3).reshape(3, -1).T[:, ::-1]
    inner = ((at > 0) & (at < n)).all(1)[:, None]
    points = at + inner * np.random.default_rng(1).uniform(-jitter, jitter, at.shape)
    row, layer = n + 1, (n + 1) ** 2
    lowest = np.flatnonzero(at.max(1) < n)[part]
    corners = lowest[:, None] + np.add.outer([0, layer], [0, 1, row + 1, row]).ravel()
    faces = [[0, 4, 7, 3], [1, 2, 6, 5], [0, 1, 5, 4], [3, 7, 6, 2], [0, 3, 2, 1], [4, 5, 6, 7]]
    grid = grid_of(points, [(VTK_POLYHEDRON, ids[faces]) if as_polyhedra else (VTK_HEXAHEDRON, ids)
                            for ids in corners])
    add_array(grid.GetCellData(), "Material", 1 + (at[lowest, 2] == n - 1))
    add_array(grid.GetCellData(), "GlobalCellIds", np.arange(n ** 3)[part])
    add_array(grid.GetFieldData(), "MaterialNames", ["outside", "steel"])
    add_array(grid.GetFieldData(), "PatchNames", SIDES[:4] + ["1st floor", "Düse;{"])
    boundary = [(cell, side, side) for cell, point in enumerate(lowest) for side in range(6)
                if at[point, side // 2] == side % 2 * (n - 1)]
    add_array(grid.GetFieldData(), "BoundaryFaces", np.array(boundary, int).reshape(-1, 3))
    return grid


def faces_at(plane, *columns, n=4):
    """Rows for the faces of a named block on the plane x = `plane`: before it, and behind it."""
    rows = range(0, n ** 3, n)
    return ([(row + plane - 1, 1, *columns) for row in rows],
            [(row + plane, 0, *columns) for row in rows])


def name_patches(grid, patches, more_faces=()):
    """Gives a grid patches of a name, a type, a group and a partner."""
    fields = grid.GetFieldData()
    for name, values in zip(("Names", "Types", "Groups", "Partners"), zip(*patches)):
        add_array(fields, f"Patch{name}", values)
    rows = vtk_to_numpy(fields.GetArray("BoundaryFaces")).tolist()
    add_array(fields, "BoundaryFaces", rows + list(more_faces))
    return grid


def ring(jitter=0.0):
    """A block that is periodic in x, with a hot and a cold side at x = 1, a sliding pair at x = 2
    and a face zone at x = 3, which points along -x."""
    patches = [("left", "cyclic", "", 1), ("right", "cyclic", "", 0),
               ("front", "symmetry", "side walls", -1), ("back", "symmetryPlane", "side walls", -1),
               ("floor", "wall", "floor", -1), ("roof", "patch", "", -1),
               ("cold", "baffle", "", -1), ("hot", "baffle", "", -1),
               ("rotor", "cyclicAMI", "", 9), ("stator", "cyclicAMI", "", 8),
               ("gauge", "internal", "", -1)]
    grid = name_patches(named_block(4, jitter), patches, faces_at(1, 6)[0] + faces_at(1, 7)[1] +
                        faces_at(2, 8)[0] + faces_at(2, 9)[1])
    add_array(grid.GetFieldData(), "InterfaceFaces", faces_at(3, 10, 1)[0] + faces_at(3, 10, 0)[1])
    return grid


def report_rows(table):
    """Mesh Report's table, as {(section, name): value}."""
    sections, names = table.GetColumnByName("Section"), table.GetColumnByName("Name")
    return {(sections.GetValue(row), names.GetValue(row)): value
            for row, value in enumerate(vtk_to_numpy(table.GetColumnByName("Value")))}


def patch_sizes(log):
    """The patches in checkMesh's log, as {name: faces}."""
    return {name: int(faces) for name, faces in re.findall(r"^ *(\S+) +(\d+) +\d+ +ok ", log, re.M)
            if name != '".*"'}
