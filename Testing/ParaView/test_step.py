"""STEP models from Gmsh and from Open CASCADE's samples, through the mesher and checkMesh."""
import math
import os
import pathlib
import subprocess
import unittest

import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy

from foam_tools import patch_sizes, report_rows, run_foam, without_mpi
from support import field_strings, main, messages, output_of

SAMPLES = pathlib.Path("/usr/share/opencascade/data/step")


def written_by_gmsh(name, script):
    pathlib.Path("model.geo").write_text('SetFactory("OpenCASCADE");\n' + script)
    subprocess.run(["gmsh", "model.geo", "-0", "-o", name], check=True, capture_output=True,
                   env=without_mpi())
    return name


def volumes_of(mesh):
    rows = report_rows(output_of(simple.MeshReport(Input=mesh), 1))
    return rows, {section.split("(")[1][:-1]: value for (section, name), value in rows.items()
                  if name == "volume" and section.startswith("Material")}


def volume_within(surface):
    points = vtk_to_numpy(surface.GetPoints().GetData())
    triangles = vtk_to_numpy(surface.GetPolys().GetConnectivityArray()).reshape(-1, 3)
    return np.linalg.det(points[triangles]).sum() / 6


@unittest.skipUnless(os.environ.get("KERF_WITH_STEP") != "0", "Kerf was built without STEP")
class Step(unittest.TestCase):
    def test_touching_solids_are_two_materials_with_one_interface(self):
        name = written_by_gmsh("pin.step", """
            Box(1) = {0, 0, 0, 40, 30, 10};
            Cylinder(2) = {17, 14, 0, 0, 0, 25, 8};
            BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2};};
            """)
        with messages() as text:
            mesh = simple.CutCellMesher(Input=simple.OpenDataFile(name))
            rows, volumes = volumes_of(mesh)
        self.assertEqual(text(), "")
        self.assertEqual(list(volumes), ["pin_1", "pin_2"])
        np.testing.assert_allclose(list(volumes.values()),
                                   [1600 * math.pi, 12000 - 640 * math.pi], rtol=0.002)
        # A slit between the two would add their common 160 pi twice.
        np.testing.assert_allclose(rows["Mesh", "boundary area"], 3800 + 240 * math.pi, rtol=0.002)

    def test_named_faces_are_patches_in_the_chosen_unit(self):
        path = pathlib.Path(written_by_gmsh("duct.stp", "Box(1) = {0, 0, 0, 400, 200, 100};\n"))
        text = path.read_text()
        for face in "inlet", "outlet":
            text = text.replace("ADVANCED_FACE(''", f"ADVANCED_FACE('{face}'", 1)
        path.write_text(text, "utf-16")
        model = simple.SurfaceReader(FileName=str(path), LengthUnit="Meter")
        self.assertEqual(field_strings(output_of(model), "LengthUnit"), ["m"])
        np.testing.assert_allclose(output_of(model).GetBounds(), [0, 0.4, 0, 0.2, 0, 0.1])
        simple.SaveData("duct/case.foam", simple.CutCellMesher(Input=model, BoundaryLevel=0))
        self.assertEqual(set(patch_sizes(run_foam("checkMesh", "duct"))),
                         {"inlet", "outlet", "duct"})

    def test_the_tolerance_bounds_the_distance_to_the_face(self):
        name = written_by_gmsh("ball.step", "Sphere(1) = {0, 0, 0, 10};\n")
        model = simple.SurfaceReader(FileName=name)
        np.testing.assert_allclose(volume_within(output_of(model)), 4000 * math.pi / 3, rtol=1e-3)
        model.AngleTolerance = 45
        for tolerance in 0.1, 0.02:
            model.Tolerance = tolerance
            centres = output_of(simple.CellCenters(Input=model)).GetPoints().GetData()
            depth = 10 - np.linalg.norm(vtk_to_numpy(centres), axis=1).min()
            self.assertTrue(tolerance / 5 < depth <= tolerance, (tolerance, depth))

    def test_the_samples_of_open_cascade_pass_checkmesh(self):
        for name in "screw", "linkrods":
            with self.subTest(name):
                with messages() as text:
                    model = simple.OpenDataFile(str(SAMPLES / f"{name}.step"))
                    self.assertEqual(field_strings(output_of(model), "SolidNames"), [name])
                self.assertEqual(text(), "")
                mesh = simple.CutCellMesher(Input=model)
                self.assertAlmostEqual(volumes_of(mesh)[1][name] / volume_within(output_of(model)),
                                       1, delta=0.01)
                simple.SaveData(f"{name}/case.foam", mesh)
                self.assertIn("Mesh OK", run_foam("checkMesh", name))


if __name__ == "__main__":
    main()
