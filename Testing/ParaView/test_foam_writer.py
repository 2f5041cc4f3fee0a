"""The .foam writer and Mesh Report, against OpenFOAM's own tools."""
import os
import shutil
import subprocess
import unittest

import numpy as np
from paraview import simple
from vtkmodules import vtkCommonDataModel as model
from vtkmodules.vtkFiltersSources import vtkCellTypeSource

import support
from foam_tools import (figure, grid_of, named_block, patch_sizes, report_rows, run_foam,
                        source_of, without_mpi)


def save_case(source, name, **options):
    shutil.rmtree(name, ignore_errors=True)
    simple.SaveData(f"{name}/case.foam", source, **options)
    return run_foam("checkMesh", name)


def on_three_ranks(*command):
    return subprocess.run(
        ["mpirun", "--allow-run-as-root", "--oversubscribe", "-np", "3", *map(str, command)],
        env={"WM_PROJECT_DIR": "/usr/share/openfoam", **without_mpi()}, stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT, text=True, timeout=120).stdout


def report_of(source):
    return report_rows(support.output_of(simple.MeshReport(Input=source), 1))


def cells_of_type(kind):
    cells = vtkCellTypeSource()
    cells.SetCellType(kind)
    cells.SetBlocksDimensions(2, 2, 2)
    cells.Update()
    return source_of(cells.GetOutput())


def prisms(plan, rings):
    points = [(x, y, z) for x, y in plan for z in (0, 1)]
    return grid_of(points, [
        (model.VTK_POLYHEDRON, [[2 * k for k in ring[::-1]], [2 * k + 1 for k in ring]] +
         [[2 * a, 2 * b, 2 * b + 1, 2 * a + 1] for a, b in zip(ring, ring[1:] + ring[:1])])
        for ring in rings])


def notched_block(side):
    """An L with arms of width 1, and the square that completes it. They share two faces."""
    plan = [(0, 0), (side, 0), (side, 1), (1, 1), (1, side), (0, side), (side, side)]
    return source_of(prisms(plan, [[0, 1, 2, 3, 4, 5], [3, 2, 6, 4]]))


class FoamWriter(unittest.TestCase):
    def test_patches_and_zones_reach_openfoam_and_come_back(self):
        patches = dict.fromkeys(["xmin", "xmax", "ymin", "ymax", "_1st_floor", "Düse__"], 16)
        for file_type in "Binary", "Ascii":
            log = save_case(source_of(named_block(4, 0.2)), "named", FileType=file_type)
            self.assertIn("Mesh OK", log)
            self.assertEqual(patch_sizes(log), patches)
            self.assertRegex(log, r"steel +48 [\s\S]*material2 +16 ")
            reader = simple.OpenFOAMReader(FileName="named/case.foam")
            reader.MeshRegions = reader.MeshRegions.Available
            self.assertLessEqual({f"patch/{name}" for name in patches}, set(reader.MeshRegions))
            self.assertEqual(support.output_of(reader).GetBlock(0).GetNumberOfCells(), 64)
        run_foam("splitMeshRegions", "named", "-cellZones", "-overwrite")
        self.assertTrue(os.path.isdir("named/constant/steel/polyMesh"))

    def test_every_kind_of_cell(self):
        for kind in (model.VTK_TETRA, model.VTK_WEDGE, model.VTK_PYRAMID,
                     model.VTK_HEXAGONAL_PRISM, model.VTK_QUADRATIC_TETRA,
                     model.VTK_LAGRANGE_HEXAHEDRON):
            with self.subTest(kind=kind):
                log = save_case(cells_of_type(kind), "kinds")
                self.assertIn("Mesh OK", log)
                self.assertAlmostEqual(figure(log, "Total volume = @"), 8)

    def test_a_single_voxel(self):
        corners = np.indices((2, 2, 2)).reshape(3, -1).T[:, ::-1]
        voxel = grid_of(corners, [(model.VTK_VOXEL, range(8))])
        self.assertIn("Mesh OK", save_case(source_of(voxel), "voxel"))

    def test_cells_that_share_two_faces(self):
        log = save_case(notched_block(2), "notched")
        self.assertEqual(figure(log, "internal faces: +@"), 2)
        self.assertIn("Mesh OK", log)

    def test_a_mirror_keeps_the_patches_and_a_clip_does_not(self):
        block = source_of(named_block(4))
        mirrored = simple.Transform(Input=block)
        mirrored.Transform.Scale = (1, 1, -1)
        log = save_case(mirrored, "mirrored")
        self.assertIn("Mesh OK", log)
        self.assertEqual(len(patch_sizes(log)), 6)
        clip = simple.Clip(Input=block)
        clip.ClipType.Origin = (2.5, 0, 0)
        with support.messages() as text:
            log = save_case(clip, "clipped")
        self.assertIn("defaultFaces", text())
        self.assertEqual(list(patch_sizes(log)), ["defaultFaces"])
        self.assertAlmostEqual(figure(log, "Total volume = @"), 40)

    def test_a_grid_without_volume_is_one_error_and_no_case(self):
        with support.messages() as text:
            simple.SaveData("flat/case.foam", cells_of_type(model.VTK_QUAD))
        self.assertIn("no 3D cells", text())
        self.assertEqual(text().count("ERROR"), 1)
        self.assertFalse(os.path.exists("flat/constant"))

    def test_three_ranks_write_one_case_and_report_an_error_once(self):
        shutil.rmtree("ranks", ignore_errors=True)
        output = on_three_ranks("pvbatch", support.ROOT / "Testing/ParaView/foam_on_ranks.py")
        self.assertIn("report: 64.0 96.0", output)
        self.assertEqual(output.count("cells read: 1\n"), 3, output)
        self.assertEqual(output.count("ERR|"), 1, output)
        log = run_foam("checkMesh", "ranks")
        self.assertIn("Mesh OK", log)
        self.assertEqual(list(patch_sizes(log).values()), [16] * 6)

    def test_three_ranks_write_their_own_parts_with_all_patches_and_zones(self):
        shutil.rmtree("parts", ignore_errors=True)
        output = on_three_ranks("pvbatch", support.ROOT / "Testing/ParaView/parts_on_ranks.py")
        self.assertIn("processor3 is left of a case for more than 3 ranks", output)
        self.assertIn('"xmin" cannot be written in parts', output)
        self.assertEqual(output.count("ERR|"), 2, output)
        self.assertFalse(os.path.exists("parts/stale/processor1/constant/polyMesh"))
        self.assertIn("Mesh OK", on_three_ranks("checkMesh", "-parallel", "-case", "parts/three"))
        run_foam("reconstructParMesh", "parts/three", "-constant", "-mergeTol", "1e-10")
        joined, whole = (run_foam("checkMesh", f"parts/{case}") for case in ("three", "whole"))
        self.assertEqual(patch_sizes(joined), patch_sizes(whole))
        for pattern in (r"\n +cells: +@", "internal faces: +@", "Total volume = @",
                        *(rf"\n +{zone} +@" for zone in ("ball", "bead", "outside"))):
            self.assertGreater(figure(whole, pattern), 0, pattern)
            self.assertAlmostEqual(figure(joined, pattern), figure(whole, pattern), msg=pattern)


class MeshReport(unittest.TestCase):
    FIGURES = {
        ("Quality", "max non-orthogonality"): "non-orthogonality Max: @",
        ("Quality", "mean non-orthogonality"): "Max: .* average: @",
        ("Quality", "faces with non-orthogonality from 70 to 90"): "degrees. faces: @",
        ("Quality", "max skewness"): "Max skewness = @",
        ("Quality", "max aspect ratio"): "Max aspect ratio(?: =|:) @",
        ("Solver faults", "faces with non-orthogonality of 90 or more"): "orthogonality errors: @",
        ("Solver faults", "inverted face pyramids"): "face pyramids: @",
        ("Solver faults", "faces with skewness above 4"): "@ highly skew",
        ("Solver faults", "cells with aspect ratio above 1000"): "ratio: .*number of cells @",
        ("Solver faults", "cells with zero or negative volume"): "negative volume cells: @",
        ("Mesh", "inner faces"): "internal faces: +@",
    }

    def test_figures_are_those_of_checkmesh(self):
        seen = set()
        stretched = simple.Transform(Input=source_of(named_block(4, 0.3)))
        stretched.Transform.Scale = (900, 1, 2)
        tangled = source_of(named_block(8, 1.1))
        for source in source_of(named_block(6, 0.45)), tangled, stretched, notched_block(9):
            with support.messages():
                log = save_case(source, "figures")
            rows = report_of(source)
            for key, pattern in self.FIGURES.items():
                np.testing.assert_allclose(rows[key], figure(log, pattern), 1e-9, err_msg=str(key))
            seen |= {key for key in self.FIGURES if rows[key]}
        self.assertEqual(seen, set(self.FIGURES))

    def test_inverted_tetrahedra_are_those_of_checkmesh(self):
        counts = []
        for source in (source_of(named_block(6, 0.2)), source_of(named_block(6, 0.6)),
                       source_of(named_block(8, 1.1)), notched_block(9)):
            with support.messages():
                save_case(source, "tetrahedra")
            log = run_foam("checkMesh", "tetrahedra", "-allGeometry")
            counts.append(report_of(source)["Quality", "faces with an inverted tetrahedron"])
            self.assertEqual(counts[-1], figure(log, "Writing @ faces with low quality or neg"))
        self.assertEqual([count > 0 for count in counts], [False, True, True, True])

    def test_totals_and_arrays(self):
        rows = report_of(source_of(named_block(4)))
        self.assertEqual(rows["Material 1 (steel)", "volume"], 48)
        self.assertEqual(rows["Material 2 (material2)", "cells"], 16)
        self.assertEqual(rows["Mesh", "boundary area"], 96)
        mesh = support.output_of(simple.MeshReport(Input=notched_block(9)))
        np.testing.assert_allclose(support.cell_array(mesh, "Volume"), [17, 64])
        self.assertEqual(list(support.cell_array(mesh, "IsFaulty")), [1, 0])

    @support.needs_shared
    def test_faults_are_those_of_the_judge(self):
        random = np.random.default_rng(2)
        grid = grid_of(random.integers(0, 3, (9, 3)), [
            (model.VTK_POLYHEDRON, [random.integers(0, 9, random.integers(3, 5)) for _ in range(5)])
            for _ in range(300)
        ] + [(model.VTK_TETRA, random.permutation(9)[:4]) for _ in range(99)])
        for mesh in grid, named_block(6, 1.1):
            verdict, rows = support.load_judge().volume_mesh(mesh), report_of(source_of(mesh))
            doubtful = np.sum(np.abs(verdict["cell_volumes"]) < 1e-12)
            for name, count in verdict["faults"].items():
                self.assertAlmostEqual(rows["Faults", name.replace("_", " ")], count, msg=name,
                                       delta=doubtful if name == "cells_without_volume" else 0)
            self.assertAlmostEqual(rows["Mesh", "volume"], verdict["volume"])
            self.assertAlmostEqual(rows["Mesh", "boundary area"], verdict["boundary_area"])


support.main()
