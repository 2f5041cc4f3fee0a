"""The mesher's patches, sheets, regions and plane meshes, from a script to a solver."""
import pathlib
import re
import subprocess
import unittest

import numpy as np
from paraview import simple

import support
from foam_tools import report_rows, run_foam, without_mpi
from support import cell_array, field_strings, output_of

TUTORIALS = pathlib.Path(__file__).resolve().parents[2] / "Examples/tutorials"
PROPELLER = "/usr/share/doc/openfoam-examples/examples/incompressible/pimpleFoam/RAS/propeller"


def rectangle(path, name, corners):
    pathlib.Path(path).write_text(
        f"g {name}\n" + "".join("v %g %g %g\n" % corner for corner in corners) + "f 1 2 3 4\n")
    return simple.SurfaceReader(FileName=path)


def areas_of(mesh):
    sizes = output_of(simple.CellSize(Input=simple.OutputPort(mesh, 1)))
    names = field_strings(output_of(mesh), "PatchNames")
    return dict(zip(names, np.bincount(cell_array(sizes, "Patch"), cell_array(sizes, "Area"))))


def checked(mesh, case):
    simple.SaveData(f"{case}/case.foam", mesh)
    log = run_foam("checkMesh", case)
    assert "Mesh OK" in log, log
    boundary = pathlib.Path(case, "constant/polyMesh/boundary").read_text()
    return {name: int(faces)
            for name, faces in re.findall(r"(\w+)\s*\{[^}]*nFaces\s+(\d+)", boundary)}


class Patches(unittest.TestCase):

    def test_a_wall_in_one_room_is_a_baffle_and_a_type_makes_it_a_zone(self):
        weir = rectangle("weir.obj", "solid", [(0.13, -0.5, -0.5), (0.13, 0.5, -0.5),
                                               (0.13, 0.5, 0.2), (0.13, -0.5, 0.2)])
        mesh = simple.CutCellMesher(Input=[simple.Box(), weir], SurfaceRole="Walls",
                                    BoundaryLevel=1, PatchRenames=["weir", "dam"])
        self.assertAlmostEqual(areas_of(mesh)["dam"], 1.4, places=6)
        faces = checked(mesh, "baffle")["dam"]

        mesh.PatchTypes = ["d?m", "internal"]
        self.assertAlmostEqual(areas_of(mesh)["dam"], 0.7, places=6)
        self.assertNotIn("dam", checked(mesh, "zone"))
        self.assertRegex(run_foam("checkMesh", "zone"), rf"dam\s+{faces // 2}\s")

    def test_mesh_report_sees_a_baffle_of_one_face_as_checkmesh_does(self):
        tab = rectangle("tab.obj", "tab", [(0.13, 0, 0), (0.13, 0.25, 0), (0.13, 0.25, 0.25),
                                           (0.13, 0, 0.25)])
        mesh = simple.CutCellMesher(Input=[simple.Box(), tab], SurfaceRole="Walls",
                                    BaseCellSize=0.25, BoundaryLevel=0, ExtraLevels=0)
        faces = checked(mesh, "tab")
        self.assertEqual(faces["tab"], 2)
        rows = report_rows(output_of(simple.MeshReport(Input=mesh), 1))
        self.assertEqual(rows["Mesh", "boundary faces"], sum(faces.values()))

    def test_patches_survive_a_threshold(self):
        scene = simple.FunctionalScene(Text="material ball = sphere(0,0,0, 0.5)")
        mesh = simple.CutCellMesher(Input=[scene], Region="Both", BoundaryLevel=1,
                                    PatchRenames=["xmin", "inlet"])
        air = simple.Threshold(Input=mesh, Scalars=["CELLS", "Material"], LowerThreshold=0,
                               UpperThreshold=0)
        self.assertEqual(set(checked(air, "air")),
                         {"ball", "inlet", "xmax", "ymin", "ymax", "zmin", "zmax"})

    def test_a_point_keeps_one_of_several_regions_and_names_it(self):
        scene = simple.FunctionalScene(
            Text="material a = union(box(0,0,0, 1,1,1), box(2,0,0, 4,1,1), box(5,0,0, 8,1,1))")
        mesh = simple.CutCellMesher(Input=[scene], BoundaryLevel=1)
        self.assertIn("Regions: 3", " ".join(field_strings(output_of(mesh), "Summary")))
        mesh.KeepPoints, mesh.KeepPointNames = (3, 0.5, 0.5), ["middle"]
        self.assertAlmostEqual(cell_array(output_of(mesh), "Volume").sum(), 2)
        self.assertEqual(field_strings(output_of(mesh), "MaterialNames"), ["outside", "middle"])

    def test_each_refinement_region_has_its_level(self):
        regions = [simple.Sphere(Radius=0.05, Center=(x, 0, 0)) for x in (-0.25, 0.25)]
        mesh = simple.CutCellMesher(Input=[simple.Box()], BoundaryLevel=0, ExtraLevels=0,
                                    RefinementRegions=regions, RefinementLevels=[1, 3])
        centres = output_of(simple.CellCenters(Input=mesh))
        x = support.vtk_to_numpy(centres.GetPoints().GetData())[:, 0]
        levels = cell_array(output_of(mesh), "Level")
        self.assertEqual((levels[x < -0.1].max(), levels[x > 0].max()), (1, 3))
        mesh.RefinementLevels = [1]
        with support.messages() as text:
            mesh.UpdatePipeline()
        self.assertIn("1 levels for 2 RefinementRegions", text())

    def test_plane_outlines_make_a_mesh_that_is_one_cell_thick(self):
        square = simple.Plane(Origin=(0, 0, 0), Point1=(2, 0, 0), Point2=(0, 1, 0))
        hole = simple.Plane(Origin=(0.5, 0.3, 0), Point1=(0.9, 0.4, 0), Point2=(0.4, 0.7, 0))
        plate = simple.PolygonBoolean(Input=square, Clip=hole, Operation="Difference")
        ring = simple.PolyLineSource(Points=[3, 0, 0, 4, 0, 0, 3, 1, 0], Closed=1)
        mesh = simple.CutCellMesher(Input=[plate, ring], EmptyAxis="Z", BaseCellSize=0.1)
        grid = output_of(mesh)
        volumes = np.bincount(cell_array(grid, "Material"), cell_array(grid, "Volume"))
        np.testing.assert_allclose(volumes[1:] / 0.1, [2 - 0.17, 0.5], atol=1e-6)
        self.assertEqual(checked(mesh, "plane")["zmin"], grid.GetNumberOfCells())
        self.assertIn("2 solution (non-empty) directions", run_foam("checkMesh", "plane"))

    def test_all_six_surfaces_of_the_propeller_tutorial_are_meshed(self):
        names = ["outerCylinder", "innerCylinderSmall", *(f"propellerStem{k}" for k in (1, 2, 3))]
        paths = [f"{PROPELLER}/constant/triSurface/{name}.obj.gz" for name in names]
        paths.append(f"{PROPELLER}/../../../../resources/geometry/propellerTip.obj.gz")
        names.append("propellerTip")
        mesh = simple.CutCellMesher(
            Input=[simple.SurfaceReader(FileName=path) for path in paths], SurfaceRole="Walls",
            KeepPoints=(0, -0.5, 0), PatchTypes=["innerCylinderSmall", "cyclicAMI"],
            PatchRenames=[name for name in names for _ in range(2)],
            PatchLevels=["propeller*", "3"])
        with support.messages() as text:
            self.assertEqual(set(checked(mesh, "propeller")), {*names, "innerCylinderSmall_back"})
        self.assertNotIn("sliding", text())


class Tutorials(unittest.TestCase):

    def assert_solves(self, script, *arguments):
        done = subprocess.run(["pvpython", "--dr", TUTORIALS / script, *arguments], text=True,
                              env=without_mpi(), capture_output=True, check=False)
        self.assertRegex(done.stdout, r"(?s)Mesh OK.* ran 50 steps", done.stderr)

    def test_the_wing_in_a_plane(self):
        self.assert_solves("wing_motion.py")

    def test_the_mixer_with_its_sliding_rotor(self):
        self.assert_solves("annular_thermal_mixer.py", "1")


support.main()
