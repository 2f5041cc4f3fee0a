"""What saves work must not show in the result: known faces, kept meshes and quick ranges."""
import pathlib
import shutil
import unittest

import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy

import support
from foam_tools import report_rows, run_foam, source_of
from support import field_strings, output_of

SCENE = """material ball = sphere(0.31,0.1,0, 0.6)
material block = rotate(box(-0.7,-0.45,-0.35, 0.3,0.45,0.35), 1,2,3, 20)"""


def mesher(**settings):
    return simple.CutCellMesher(Input=[simple.FunctionalScene(Text=SCENE)], Region="Both",
                                BaseCellSize=0.2, BoundaryLevel=1, **settings)


def deep_copy(data):
    copy = data.NewInstance()
    copy.DeepCopy(data)
    return copy


def files_of(source, case):
    shutil.rmtree(case, ignore_errors=True)
    simple.SaveData(f"{case}/case.foam", source)
    return {path.name: path.read_bytes()
            for path in pathlib.Path(case, "constant/polyMesh").iterdir()}


class KnownFaces(unittest.TestCase):

    def test_give_the_case_and_the_report_that_matching_gives(self):
        for settings in {}, {"PatchLayers": ["ball", "2"], "PatchTypes": ["block", "internal"]}:
            with support.messages():
                mesh = mesher(**settings)
                copy = source_of(deep_copy(output_of(mesh)))
            self.assertTrue(files_of(mesh, "known") == files_of(copy, "matched"))
            self.assertEqual(*(report_rows(output_of(simple.MeshReport(Input=each), 1))
                               for each in (mesh, copy)))

    def test_are_not_trusted_once_the_points_are_mirrored_in_place(self):
        mesh = mesher()
        vtk_to_numpy(output_of(mesh).GetPoints().GetData())[:, 0] *= -1
        files_of(mesh, "mirrored")
        self.assertIn("Mesh OK", run_foam("checkMesh", "mirrored"))


class KeptMesh(unittest.TestCase):
    LABELS = {"PatchRenames": ["xmin", "inlet", "y*", "sides", "block", "brick"],
              "PatchTypes": ["sides", "symmetry"], "PatchGroups": ["b*", "parts"]}

    def test_new_names_and_types_remesh_nothing(self):
        mesh = mesher()
        points = output_of(mesh).GetPoints().GetData()
        before = output_of(mesh).NewInstance()
        before.ShallowCopy(output_of(mesh))
        rows = vtk_to_numpy(before.GetFieldData().GetArray("BoundaryFaces")).copy()
        for name, value in self.LABELS.items():
            setattr(mesh, name, value)
        self.assertIs(output_of(mesh).GetPoints().GetData(), points)
        anew = mesher(**self.LABELS)
        self.assertTrue(files_of(mesh, "renamed") == files_of(anew, "anew"))
        np.testing.assert_array_equal(*(support.cell_array(output_of(each, 1), "Patch")
                                        for each in (mesh, anew)))
        np.testing.assert_array_equal(
            rows, vtk_to_numpy(before.GetFieldData().GetArray("BoundaryFaces")))
        self.assertIn("xmin", field_strings(before, "PatchNames"))

    def test_a_baffle_a_size_or_another_input_does(self):
        mesh = mesher()
        for proxy, name, value in ((mesh, "PatchTypes", ["ball", "baffle"]),
                                   (mesh, "BaseCellSize", 0.25),
                                   (mesh.Input[0], "Text", SCENE.replace("0.6", "0.5"))):
            count = output_of(mesh).GetNumberOfPoints()
            setattr(proxy, name, value)
            with support.messages():
                self.assertNotEqual(output_of(mesh).GetNumberOfPoints(), count, name)


class Ranges(unittest.TestCase):

    def test_are_those_that_vtk_finds(self):
        grid = output_of(mesher())
        vtk_to_numpy(grid.GetCellData().GetArray("Volume"))[:2] = np.nan, np.inf
        copy = deep_copy(grid)
        self.assertEqual(grid.GetBounds(), copy.GetBounds())
        for part, name, component in (("Cell", "Volume", 0), ("Cell", "Level", 0),
                                      ("Cell", "IsCut", 0), ("Field", "BoundaryFaces", 2),
                                      ("Field", "BoundaryFaces", -1)):
            for method in "GetRange", "GetFiniteRange":
                self.assertEqual(*(getattr(getattr(data, f"Get{part}Data")().GetArray(name),
                                           method)(component) for data in (grid, copy)), name)


support.main()
