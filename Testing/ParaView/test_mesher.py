"""CutCellMesher as a user sees it, against OpenFOAM's tools and ParaView's own filters."""
import os
import shutil
import subprocess
import unittest

import numpy as np
from paraview import simple
from vtkmodules import vtkCommonDataModel as model
from vtkmodules.util.numpy_support import vtk_to_numpy

import parts
import support
from foam_tools import figure, patch_sizes, report_rows, run_foam, without_mpi
from support import cell_array, field_strings, output_of

THREE = """material ball = sphere(0.31,0.1,0, 0.6)
material block = rotate(box(-0.7,-0.45,-0.35, 0.3,0.45,0.35), 1,2,3, 20)
material rod = cylinder(-0.2,0,-1, -0.1,0.1,1, 0.22)"""


def models():
    return parts.cgal_models("bunny00", "fandisk")


def check_mesh(mesh, case):
    shutil.rmtree(case, ignore_errors=True)
    simple.SaveData(f"{case}/case.foam", mesh)
    return run_foam("checkMesh", case)


def area_of(source):
    return cell_array(output_of(simple.CellSize(Input=simple.Triangulate(Input=source))),
                      "Area").sum()


class Parts(unittest.TestCase):

    def assert_solver_ready(self, mesh, case, angle=65, skewness=3.5):
        log = check_mesh(mesh, case)
        self.assertIn("Mesh OK", log)
        self.assertLessEqual(figure(log, "non-orthogonality Max: @"), angle)
        self.assertLessEqual(figure(log, "Max skewness = @"), skewness)
        self.assertIn("Face tets OK", run_foam("checkMesh", case, "-allGeometry"))
        return log

    def test_volumes_are_right_and_checkmesh_agrees(self):
        for name, tolerance, limits in (("bunny00", 7.6e-4, (48, 2)),
                                        ("fandisk", 2e-5, (58, 2.5))):
            part, volume = parts.turned(models()[name])
            mesh = simple.CutCellMesher(Input=[part], BoundaryLevel=3, ExtraLevels=0)
            self.assertAlmostEqual(
                cell_array(output_of(mesh), "Volume").sum() / volume, 1, delta=tolerance)
            self.assert_solver_ready(mesh, name, *limits)
            marked, cut = (cell_array(output_of(mesh), array) for array in ("Simplified", "IsCut"))
            self.assertLess(np.count_nonzero(marked), 0.002 * cut.sum())

    def test_the_outsides_of_clean_parts_are_well_within_the_limits(self):
        flange = parts.packaged("openfoam-examples", "geometry/flange.stl.gz")
        for path in models()["fandisk"], flange:
            with support.messages():
                grid = output_of(simple.CutCellMesher(
                    Input=[simple.SurfaceReader(FileName=path)], Region="Outside", BoundaryLevel=3))
            summary = "\n".join(field_strings(grid, "Summary"))
            self.assertTrue(0 < figure(summary, "non-orthogonality @") < 58, summary)
            self.assertTrue(0 < figure(summary, "skewness @") < 2.5, summary)
            self.assertLess(figure(summary, "Simplified: @"),
                            0.002 * cell_array(grid, "IsCut").sum())

    def test_motorbike_passes_and_says_what_it_lost(self):
        bike = simple.SurfaceReader(
            FileName=parts.packaged("openfoam-examples", "geometry/motorBike.obj.gz"))
        mesh = simple.CutCellMesher(Input=[bike], Region="Outside", Bounds=(-5, 15, -4, 4, 0, 8),
                                    BaseCellSize=1, BoundaryLevel=4)
        with support.messages() as text:
            log = self.assert_solver_ready(mesh, "bike")
        self.assertIn("stayed unresolved", text())
        summary = "\n".join(field_strings(output_of(mesh), "Summary"))
        self.assertEqual(figure(summary, "Cells: @"), figure(log, "cells: +@"))
        self.assertEqual(figure(summary, "Regions: @"), figure(log, "Number of regions: @"))
        self.assertAlmostEqual(figure(summary, "non-orthogonality @"),
                               figure(log, "non-orthogonality Max: @"), delta=0.051)
        self.assertAlmostEqual(figure(summary, "skewness @"), figure(log, "Max skewness = @"),
                               delta=0.0051)
        self.assertEqual(figure(summary, "Simplified: @"),
                         np.count_nonzero(cell_array(output_of(mesh), "Simplified")))

    def test_the_limits_can_be_set(self):
        mesh = simple.CutCellMesher(Input=[simple.FunctionalScene(Text=THREE)], BoundaryLevel=1,
                                    MaxNonOrthogonality=45, MaxSkewness=1.5)
        with support.messages():
            self.assert_solver_ready(mesh, "limits", 45, 1.5)

    def test_flange_keeps_its_patches_through_openfoam(self):
        part = simple.SurfaceReader(
            FileName=parts.packaged("openfoam-examples", "geometry/flange.stl.gz"))
        with support.messages():
            mesh = simple.CutCellMesher(Input=[part])
            log = self.assert_solver_ready(mesh, "flange")
        names = field_strings(output_of(mesh, 1), "PatchNames")
        counts = np.bincount(cell_array(output_of(mesh, 1), "Patch"))
        self.assertEqual(patch_sizes(log), dict(zip(names, counts)))
        self.assertEqual(len(counts), 4)
        reader = simple.OpenFOAMReader(FileName="flange/case.foam", Decomposepolyhedra=0)
        self.assertEqual(output_of(reader).GetNumberOfCells(), output_of(mesh).GetNumberOfCells())
        self.assertEqual(sum(name.startswith("patch/") for name in reader.MeshRegions.Available), 4)

    def test_three_materials_split_into_regions(self):
        mesh = simple.CutCellMesher(Input=[simple.FunctionalScene(Text=THREE)])
        self.assert_solver_ready(mesh, "three")
        run_foam("splitMeshRegions", "three", "-cellZones", "-overwrite")
        self.assertLessEqual({"ball", "block", "rod"}, set(os.listdir("three/constant")))

    @support.needs_shared
    def test_the_judge_finds_no_fault(self):
        judge = support.load_judge()
        part, _ = parts.turned(models()["fandisk"], seed=5)
        report = judge.volume_mesh(
            output_of(
                simple.CutCellMesher(Input=[part], BoundaryLevel=1, Region="Both",
                                     Bounds=(-1, 1) * 3)))
        self.assertEqual(judge.faults(report), {})
        self.assertAlmostEqual(report["volume"], 8, delta=1e-10)
        self.assertAlmostEqual(report["boundary_area"], 24, delta=1e-10)


class InParaView(unittest.TestCase):

    def test_cell_size_measures_a_decomposed_mesh(self):
        mesh = simple.CutCellMesher(Input=[simple.SurfaceReader(FileName=models()["fandisk"])])
        volume = cell_array(output_of(mesh), "Volume").sum()
        mesh.CellShapes = "Decomposed"
        self.assertEqual(set(vtk_to_numpy(output_of(mesh).GetCellTypesArray())),
                         {model.VTK_TETRA, model.VTK_PYRAMID, model.VTK_HEXAHEDRON})
        sizes = cell_array(output_of(simple.CellSize(Input=mesh, VolumeArrayName="Size")), "Size")
        self.assertGreater(sizes.min(), 0)
        self.assertAlmostEqual(sizes.sum() / volume, 1, delta=1e-4)
        rows = report_rows(output_of(simple.MeshReport(Input=mesh), 1))
        self.assertEqual(
            {name
             for (section, name), count in rows.items() if section == "Faults" and count}, set())
        self.assertAlmostEqual(rows["Mesh", "boundary area"], area_of(simple.OutputPort(mesh, 1)))

    def test_slice_and_clip_of_a_default_mesh_are_quiet_and_leave_no_gap(self):
        mesh = simple.CutCellMesher(Input=[simple.FunctionalScene()], Region="Both")
        size = np.diff(output_of(mesh).GetBounds())[::2]
        with support.messages() as text:
            cut = simple.Slice(Input=mesh)
            cut.SliceType.Origin, cut.SliceType.Normal = (0, 0.013, 0), (0.1, 1, 0.2)
            area = area_of(cut)
            self.assertGreater(output_of(simple.Clip(Input=mesh)).GetNumberOfCells(), 0)
        self.assertEqual(text(), "")
        whole = size[0] * size[2] * np.linalg.norm((0.1, 1, 0.2))
        self.assertAlmostEqual(area / whole, 1, delta=1e-4)

    def test_slices_of_creased_parts_skip_no_cell(self):
        part, _ = parts.turned(models()["fandisk"], seed=2)
        mesh = simple.CutCellMesher(Input=[part], Region="Both", BoundaryLevel=1)
        mesh.UpdatePipeline()
        cut = simple.Slice(Input=mesh, SliceOffsetValues=list(np.linspace(-0.7, 0.7, 150)))
        with support.messages() as text:
            self.assertGreater(output_of(cut).GetNumberOfCells(), 0)
        self.assertEqual(text(), "")

    def test_an_error_is_one_message_and_an_empty_output(self):
        ball = simple.FunctionalScene(Text="material ball = sphere(0,0,0, 1)")
        for settings, word in (({"BoundaryLevel": 12}, "MaxCells"), ({"PatchLevels": ["bal", "3"]},
                                                                     "ball")):
            mesh = simple.CutCellMesher(Input=[ball], **settings)
            with support.messages() as text:
                self.assertEqual(output_of(mesh).GetNumberOfCells(), 0)
            self.assertEqual(text().count("ERROR"), 1, text())
            self.assertIn(word, text())

    def test_four_ranks_write_the_case_that_one_does(self):
        output = subprocess.run([
            "mpirun", "--allow-run-as-root", "--oversubscribe", "-np", "4", "pvbatch",
            str(support.ROOT / "Testing/ParaView/mesher_on_ranks.py")
        ], env=without_mpi(), stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
                                timeout=200).stdout
        self.assertEqual(output.count("ERR|"), 1, output)
        self.assertIn("after the error: 0", output)
        log = run_foam("checkMesh", "ranks")
        self.assertIn("Mesh OK", log)
        ball = simple.Sphere(ThetaResolution=40, PhiResolution=40)
        whole = simple.CutCellMesher(
            Input=[ball, simple.Box(XLength=1.3, YLength=0.4, ZLength=0.4)], Region="Both")
        cells = output_of(whole).GetNumberOfCells()
        self.assertEqual(figure(log, "cells: +@"), cells)
        self.assertIn(f"global ids: (0.0, {cells - 1}.0)", output)
        self.assertEqual(patch_sizes(log), patch_sizes(check_mesh(whole, "whole")))


support.main()
