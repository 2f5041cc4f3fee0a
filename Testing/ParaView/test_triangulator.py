import math
import os
import pathlib
import subprocess
import tarfile
import unittest

import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersCore import vtkFeatureEdges

from support import (SHARED, cell_array, field_strings, load_judge, main, messages, needs_shared,
                     output_of)

BOX_IN_BALL = "material core = box(0,0,0, 0.1,0.2,0.3)\nmaterial coat = sphere(0,0,0, 0.6)"


def triangulated(text, **properties):
    return simple.FunctionalTriangulator(Input=simple.FunctionalScene(Text=text), **properties)


def points_of(data):
    return vtk_to_numpy(data.GetPoints().GetData())


def corners_of(data):
    return points_of(data)[vtk_to_numpy(data.GetPolys().GetConnectivityArray())].reshape(-1, 3, 3)


def volume_of(corners):
    return np.linalg.det(corners).sum() / 6


def faulty_edges(data):
    """How many edges do not have just two triangles."""
    edges = vtkFeatureEdges()
    edges.SetInputData(data)
    edges.FeatureEdgesOff()
    edges.Update()
    return edges.GetOutput().GetNumberOfCells()


class Triangulator(unittest.TestCase):
    def assert_refused(self, pattern, make):
        with messages() as text:
            self.assertEqual(output_of(make()).GetNumberOfCells(), 0)
        self.assertRegex(text(), pattern)
        self.assertEqual(text().count("ERROR"), 1)

    def test_each_material_is_closed_and_has_its_arrays(self):
        data = output_of(triangulated(BOX_IN_BALL))
        corners, materials = corners_of(data), cell_array(data, "Material")
        self.assertAlmostEqual(volume_of(corners[materials == 1]), 0.006, 12)
        self.assertAlmostEqual(volume_of(corners[materials == 2]), 0.288 * math.pi - 0.006, 2)
        self.assertEqual(field_strings(data, "MaterialNames"), ["outside", "core", "coat"])
        self.assertEqual(set(cell_array(data, "IsPatch")), {0, 1})
        self.assertLess(data.GetPointData().GetArray("Deviation").GetRange()[1], 1e-9)
        self.assertLess(data.GetPointData().GetArray("NormalDeviation").GetRange()[1], 2)
        on_ball = np.linalg.norm(points_of(data), axis=1) > 0.5
        np.testing.assert_allclose(vtk_to_numpy(data.GetPointData().GetNormals())[on_ball],
                                   points_of(data)[on_ball] / 0.6, atol=1e-9)

    def test_the_stages_in_turn(self):
        surface = triangulated("material a = torus(0,0,0, 1,0.4)", QuadtreeLevels=5, Stage="Points")
        self.assertEqual(output_of(surface).GetNumberOfVerts(), len(points_of(output_of(surface))))
        for stage in ("Quads", "Filled", "Refined", "Faired", "Final"):
            surface.Stage = stage
            self.assertEqual(faulty_edges(output_of(surface)) == 0, stage != "Quads")

    def test_max_deviation_refines_the_hole_alone(self):
        plate = "material a = difference(box(-1,-1,0, 1,1,0.1), cylinder(0,0,-1, 0,0,1, 0.05))"
        corners = corners_of(output_of(triangulated(plate, MaxDeviation=2e-4)))
        on_hole = corners[np.all(np.hypot(corners[..., 0], corners[..., 1]) < 0.0501, axis=1)]
        middles = (on_hole + np.roll(on_hole, 1, 1)) / 2
        self.assertGreaterEqual(np.hypot(middles[..., 0], middles[..., 1]).min(), 0.05 - 2e-4)
        self.assertGreater(np.linalg.norm(corners[:, 0] - corners[:, 1], axis=1).max(), 0.2)

    def test_both_meshers_take_profiles_and_rows(self):
        scene = simple.FunctionalScene(Text="""
            step = extrude(polygon(0,0, 0.8,0, 0.8,0.3, 0.4,0.3, 0.4,0.7, 0,0.7), 0,0.5)
            material row = intersection(repeat(mirror(step, 0,0,1), 1,0,0), abs(x - 0.9) - 1)
            material ring = translate(revolve(polygon(0.3,0, 0.6,0, 0.6,0.4, 0.3,0.4)), 1,0,1)""")
        volume = 2 * 0.4 * 0.5 + math.pi * 0.27 * 0.4
        surface = output_of(simple.FunctionalTriangulator(Input=scene))
        self.assertAlmostEqual(volume_of(corners_of(surface)) / volume, 1, delta=0.002)
        mesher = simple.CutCellMesher(Input=scene, BaseCellSize=0.1, BoundaryLevel=1)
        walls = simple.Triangulate(Input=simple.ExtractSurface(Input=mesher))
        self.assertAlmostEqual(volume_of(corners_of(output_of(walls))) / volume, 1, delta=0.01)

    @needs_shared
    def test_the_thin_pipe(self):
        scene = simple.SceneReader(FileName=str(SHARED / "cases/meshes/pipe.kerf"))
        judge = load_judge()
        report = judge.surface(output_of(simple.FunctionalTriangulator(Input=scene)))
        self.assertEqual((judge.faults(report), report["euler"]), ({}, 0))
        self.assertAlmostEqual(report["volume"] / (3900 * math.pi), 1, delta=0.002)

    def test_a_scene_file_follows_the_time(self):
        pathlib.Path("grow.kerf").write_text("material a = box(0,0,0, 1,1,1+t)\r\n", "utf-16")
        scene = simple.SceneReader(FileName="grow.kerf")
        surface = simple.FunctionalTriangulator(Input=scene, QuadtreeLevels=4)
        self.assertEqual(list(scene.GetProperty("TimeRange")), [0, 1])
        for time in (0.25, 1):
            surface.UpdatePipeline(time)
            self.assertAlmostEqual(surface.GetDataInformation().GetBounds()[5], 1 + time, 9)

    def test_nothing_gives_a_warning(self):
        with messages() as text:
            self.assertEqual(output_of(triangulated("material a = 1")).GetNumberOfPoints(), 0)
        self.assertRegex(text(), "Warning.*\n.*holds nothing")
        self.assertNotIn("ERROR", text())

    def test_bad_input_gets_one_error(self):
        self.assert_refused("line 1, column 14",
                            lambda: simple.FunctionalScene(Text="material a = b"))
        self.assert_refused("not a scene",
                            lambda: simple.FunctionalTriangulator(Input=simple.Box()))
        self.assert_refused("is unbounded", lambda: triangulated("material a = z"))
        self.assert_refused("GB of memory", lambda: triangulated(BOX_IN_BALL, QuadtreeLevels=20))
        moved = simple.Transform(Input=simple.FunctionalScene(Text=BOX_IN_BALL))
        moved.Transform.Translate = (1, 0, 0)
        self.assert_refused("moved or cut", lambda: simple.FunctionalTriangulator(Input=moved))

    def test_two_ranks_give_each_surface_once(self):
        pathlib.Path("ranks.py").write_text(
            "from paraview.simple import *\n"
            "scene = FunctionalScene(Text='material a = box(0,0,0, 1,2,3)')\n"
            "SaveData('box.ase', FunctionalTriangulator(Input=scene, QuadtreeLevels=4))\n"
            "SaveData('dome.ase', HoleFiller(Input=Sphere(EndPhi=90, ThetaResolution=16)))\n")
        outside_mpi = {k: v for k, v in os.environ.items() if not k.startswith(("OMPI", "PMIX"))}
        subprocess.run(["mpirun", "--allow-run-as-root", "--oversubscribe", "-np", "2", "pvbatch",
                        "ranks.py"], check=True, timeout=120, env=outside_mpi)
        box, dome = (output_of(simple.SurfaceReader(FileName=f"{n}.ase")) for n in ("box", "dome"))
        self.assertAlmostEqual(volume_of(corners_of(box)), 6, 9)
        whole = simple.HoleFiller(Input=simple.Sphere(EndPhi=90, ThetaResolution=16))
        self.assertAlmostEqual(volume_of(corners_of(dome)), volume_of(corners_of(output_of(whole))),
                               delta=0.01)


class Holes(unittest.TestCase):
    def test_the_input_and_its_arrays_stay(self):
        tube = simple.GenerateIds(Input=simple.Cylinder(Capping=0, Resolution=24))
        before, after = output_of(tube), output_of(simple.HoleFiller(Input=tube, Fair=0))
        self.assertEqual(faulty_edges(after), 0)
        np.testing.assert_equal(points_of(after)[:48], points_of(before))
        np.testing.assert_equal(vtk_to_numpy(after.GetPolys().GetConnectivityArray())[:96],
                                vtk_to_numpy(before.GetPolys().GetConnectivityArray()))
        np.testing.assert_equal(vtk_to_numpy(after.GetPointData().GetTCoords())[:48],
                                vtk_to_numpy(before.GetPointData().GetTCoords()))
        np.testing.assert_equal(cell_array(after, "CellIds")[:24], range(24))
        np.testing.assert_equal(np.flatnonzero(cell_array(after, "IsPatch") == 0), range(24))

    def test_a_washer_gets_one_lid_or_all(self):
        washer = simple.Disk(InnerRadius=0.5, OuterRadius=1, CircumferentialResolution=48)
        for holes, discs in (("Auto", 1), ("All", 2)):
            with messages() as text:
                filler = simple.HoleFiller(Input=washer, Holes=holes, Fair=0,
                                           FairingWeights="Published")
                area = cell_array(output_of(simple.IntegrateVariables(Input=filler)), "Area")[0]
            self.assertAlmostEqual(area, discs * 24 * math.sin(math.pi / 24), 5)
            self.assertEqual("stay open" in text(), holes == "Auto")

    def test_the_elephant(self):
        with tarfile.open("/usr/share/doc/libcgal-demo/data.tar.gz") as archive:
            for member in archive:
                if member.name.endswith(("/elephant.off", "/elephant-with-holes.off")):
                    name = pathlib.Path(member.name).name
                    pathlib.Path(name).write_bytes(archive.extractfile(member).read())
        whole = volume_of(corners_of(output_of(simple.SurfaceReader(FileName="elephant.off"))))
        damaged = simple.SurfaceReader(FileName="elephant-with-holes.off")
        data = output_of(simple.HoleFiller(Input=damaged))
        self.assertEqual(faulty_edges(data), 0)
        self.assertAlmostEqual(volume_of(corners_of(data)) / whole, 1, delta=0.01)

    @needs_shared
    def test_the_bunny(self):
        bunny = simple.SurfaceReader(FileName=str(SHARED / "data/surfaces/stanford-bunny.obj"))
        judge = load_judge()
        for weight in ("Area", "EdgeLength", "Dihedral"):
            report = judge.surface(output_of(simple.HoleFiller(Input=bunny, HoleWeight=weight)))
            self.assertEqual((judge.faults(report), report["euler"]), ({}, 2))
            self.assertAlmostEqual(report["volume"] / 7.548527e-4, 1, delta=0.005)


def corners_by_assimp(path):
    subprocess.run(["assimp", "export", str(path), "assimp.obj"], check=True, capture_output=True)
    return corners_of(output_of(simple.SurfaceReader(FileName="assimp.obj")))


class Ase(unittest.TestCase):
    def test_a_mesh_comes_back_through_kerf_and_assimp(self):
        surface = triangulated(BOX_IN_BALL, QuadtreeLevels=4)
        simple.SaveData("mesh.ase", surface)
        corners = corners_of(output_of(surface))
        again = output_of(simple.SurfaceReader(FileName="mesh.ase"))
        np.testing.assert_equal(corners_of(again), corners)
        self.assertEqual(field_strings(again, "PatchNames"), ["core", "coat"])
        np.testing.assert_allclose(corners_by_assimp("mesh.ase"),
                                   corners[..., [0, 2, 1]] * (1, 1, -1), atol=1e-6)

    def test_points_are_written_without_faces(self):
        hits = triangulated(BOX_IN_BALL, QuadtreeLevels=4, Stage="Points")
        simple.SaveData("points.ase", hits)
        text = pathlib.Path("points.ase").read_text()
        rows = [line.split()[2:] for line in text.splitlines() if "*MESH_VERTEX " in line]
        np.testing.assert_equal(np.array(rows, float), points_of(output_of(hits)))
        self.assertEqual(text.count("*MESH_NUMFACES 0"), 2)

    @needs_shared
    def test_files_of_3ds_max_read_as_in_assimp(self):
        for name, cubes in [("RotatingCube.ASE", 1), ("ThreeCubesGreen.ASE", 3)]:
            path = SHARED / "data/ase" / name
            ours = corners_of(output_of(simple.SurfaceReader(FileName=str(path))))
            self.assertEqual(len(ours), 12 * cubes)
            np.testing.assert_allclose(corners_by_assimp(path), ours[..., [0, 2, 1]] * (1, 1, -1),
                                       atol=1e-2)


if __name__ == "__main__":
    main()
