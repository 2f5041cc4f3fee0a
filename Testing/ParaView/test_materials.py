"""What the mesher makes of blocks, dirty surfaces, images, horizons, walls and regions.

With KERF_FULL=1 it also meshes the large public data, and prints the figures of docs/materials.md.
"""
import os
import pathlib
import resource
import subprocess
import sys
import tarfile
import unittest

import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonDataModel import vtkImageData

import support
from foam_tools import report_rows, without_mpi
from support import cell_array, field_strings, messages, output_of

DATA = support.SHARED / "data"
full_only = unittest.skipUnless(os.environ.get("KERF_FULL"), "set KERF_FULL=1 to run it")


def source_of(data):
    source = simple.TrivialProducer()
    source.GetClientSideObject().SetOutput(data)
    return source


def mesher(*inputs, **properties):
    """Coarse, unless told otherwise."""
    defaults = {"BaseCellSize": 0.25, "BoundaryLevel": 1, "ExtraLevels": 0}
    return simple.CutCellMesher(Input=list(inputs), **{**defaults, **properties})


def volumes_of(mesh):
    """Of each material, in a mesh that a solver must accept."""
    grid = output_of(mesh)
    report = simple.MeshReport(Input=mesh)
    rows = report_rows(output_of(report, 1))
    simple.Delete(report)
    assert not any(count for (section, name), count in rows.items()
                   if section in ("Faults", "Solver faults") or "inverted" in name), rows
    materials, volumes = cell_array(grid, "Material"), cell_array(grid, "Volume")
    return {int(m): volumes[materials == m].sum() for m in np.unique(materials)}


def points_of(data):
    return vtk_to_numpy(data.GetPoints().GetData())


def level(z, **properties):
    return simple.Plane(Origin=(0, 0, z), Point1=(2, 0, z), Point2=(0, 1, z), **properties)


def image_of(values, in_cells=False):
    image = vtkImageData()
    image.SetDimensions([size + in_cells for size in values.shape[::-1]])
    array = numpy_to_vtk(values.ravel(), deep=True)
    array.SetName("values")
    (image.GetCellData() if in_cells else image.GetPointData()).SetScalars(array)
    return image


class Case(unittest.TestCase):
    def assert_volumes(self, mesh, expected, tolerance=1e-9):
        volumes = volumes_of(mesh)
        self.assertEqual(list(volumes), list(expected))
        np.testing.assert_allclose(list(volumes.values()), list(expected.values()), rtol=tolerance)

    def assert_refused(self, text, *inputs, **properties):
        with messages() as said:
            self.assertEqual(output_of(mesher(*inputs, **properties)).GetNumberOfCells(), 0)
        self.assertIn(text, said())
        self.assertEqual(said().count("ERROR"), 1, said())


class Solids(Case):
    def test_blocks_are_named_materials_and_a_change_is_noticed(self):
        right = simple.Box(Center=(1, 0, 0))
        group = simple.GroupDatasets(Input=[simple.Box(), right])
        group.BlockNames = ["left", "right"]
        mesh = mesher(group)
        self.assert_volumes(mesh, {1: 1, 2: 1})
        self.assertEqual(field_strings(output_of(mesh), "MaterialNames"),
                         ["outside", "left", "right"])
        right.Center = (0.5, 0, 0)
        self.assert_volumes(mesh, {1: 1, 2: 0.5})

    def test_scenes_surfaces_and_volumes_mix(self):
        core = simple.FunctionalScene(Text="material core = box(0,0,0, 0.5,0.5,0.5)")
        grid = simple.UnstructuredCellTypes(BlocksDimensions=(1, 1, 1))
        self.assert_volumes(mesher(core, simple.Box(), grid), {1: 0.125, 2: 0.875, 3: 0.875})

    def test_an_open_surface_gets_one_warning_in_every_run(self):
        mesh = mesher(simple.Sphere(EndPhi=150, ThetaResolution=24, PhiResolution=24))
        for boundary_level in (1, 2):
            mesh.BoundaryLevel = boundary_level
            with messages() as said:
                volume = volumes_of(mesh)[1]
            self.assertEqual(said().count("24 open edges"), 1, said())
        self.assertAlmostEqual(volume, 0.517, delta=0.015)

    def test_arrays_are_interpolated_onto_the_surface(self):
        ramp = simple.Calculator(Input=simple.GenerateIds(Input=simple.Box()),
                                 ResultArrayName="ramp",
                                 Function="coordsX + 2*coordsY + 3*coordsZ")
        mesh = mesher(ramp, simple.Box(Center=(3, 0, 0)))
        surface = output_of(mesh, 1)
        points, values = points_of(surface), vtk_to_numpy(surface.GetPointData().GetArray("ramp"))
        first = points[:, 0] < 1
        np.testing.assert_allclose(values[first], points[first] @ (1, 2, 3), atol=1e-9)
        self.assertTrue(np.isnan(values[~first]).all())
        sides = cell_array(surface, "CellIds")[cell_array(surface, "Material") == 1]
        self.assertEqual(np.bincount(sides).tolist(), [64] * 6)

    def test_what_bounds_nothing_is_refused(self):
        self.assert_refused("Input 2 has no polygons", simple.Box(), simple.Line())
        self.assert_refused("enclose no volume", level(0))
        self.assert_refused("must be the only input", simple.Wavelet(), simple.Box())


class Images(Case):
    def test_labels_of_any_type_in_points_or_cells(self):
        labels = np.full((4, 4, 4), 7)
        labels[:, :, 1:] = 100
        for kind, in_cells in [(np.uint8, False), (np.float32, True), (np.int64, True)]:
            image = image_of(labels.astype(kind), in_cells)
            image.SetSpacing(0.5, 0.25, 1)
            image.SetDirectionMatrix(0, 1, 0, -1, 0, 0, 0, 0, -1)
            image.SetOrigin(10, 20, 30)
            mesh = mesher(source_of(image))
            self.assert_volumes(mesh, {7: 2, 100: 6}, 0.01)
            low = np.array([10, 18, 26]) + (0 if in_cells else np.array([-0.125, 0.25, 0.5]))
            np.testing.assert_allclose(points_of(output_of(mesh)).min(0), low)

    def test_thresholds(self):
        ramp = source_of(image_of(np.mgrid[0:3, 0:3, 0:3][2] + 0.5))
        self.assert_refused("set Thresholds", ramp)
        mesh = mesher(ramp, Thresholds=[1, 2.25])
        self.assert_volumes(mesh, {1: 5, 2: 1})
        mesh.Thresholds = [1.5]
        self.assert_volumes(mesh, {1: 4})


class Sheets(Case):
    def test_horizons_of_grids_and_rasters_with_undefined_nodes(self):
        heights = np.full((1, 2, 5), 0.25)
        heights[..., 4] = np.nan
        raster = image_of(heights)
        raster.SetSpacing(0.5, 1, 1)
        mesh = mesher(level(1), source_of(raster), level(0, XResolution=3), SurfaceRole="Horizons")
        self.assert_volumes(mesh, {1: 1.125, 2: 0.375})

    def test_walls(self):
        mesh = mesher(simple.Box(), simple.Plane(), SurfaceRole="Walls")
        self.assert_volumes(mesh, {1: 0.5, 2: 0.5})


class Regions(Case):
    def fine_volume(self, *regions):
        """Of the cells of level 2, in a box whose other cells are larger."""
        grid = output_of(mesher(simple.FunctionalScene(Text="material all = -1 + 0*x\n"
                                                            "bounds -1 -1 -1 1 1 1"),
                                BoundaryLevel=0, RefinementRegions=list(regions)))
        return cell_array(grid, "Volume")[cell_array(grid, "Level") == 2].sum()

    def test_cells_that_touch_a_region_are_refined(self):
        cell = 0.125  # Of level 1. Those that a region touches are split.
        box = simple.Box(XLength=0.9, YLength=0.9, ZLength=0.9)
        self.assertAlmostEqual(self.fine_volume(box), (8 * cell)**3)
        well = simple.Line(Point1=(0.7, 0.7, -2), Point2=(0.7, 0.7, 2))
        self.assertAlmostEqual(self.fine_volume(well), 2 * cell**2)
        front = simple.Plane(Origin=(0.8, -2, -2), Point1=(0.8, 2, -2), Point2=(0.8, -2, 2))
        self.assertAlmostEqual(self.fine_volume(box, front), 1 + 4 * cell)
        ball = simple.FunctionalScene(Text="material zone = sphere(0,0,0, 0.1)")
        self.assertAlmostEqual(self.fine_volume(ball), 8 * cell**3)


ON_RANKS = """
from paraview.simple import *
def total(mesh):
    table = servermanager.Fetch(MeshReport(Input=mesh), idx=1)
    return [round(table.GetValueByName(row, "Value").ToDouble(), 5) for row in range(5)]
well = Line(Point1=(0.01, 0.02, -1), Point2=(0.01, 0.02, 1))
parts = GroupDatasets(Input=[Sphere(ThetaResolution=16), Cone(Center=(0.4, 0, 0))])
mesh = CutCellMesher(Input=[parts], BoundaryLevel=0, ExtraLevels=0, RefinementRegions=[well],
                     BaseCellSize=0.15, RefinementLevel=0)
mesh.UpdatePipeline()
mesh.RefinementLevel = 1
print("result", total(mesh))
print("result", total(CutCellMesher(Input=[Wavelet()], Thresholds=[200], BaseCellSize=3,
                                    BoundaryLevel=0, ExtraLevels=0)))
CutCellMesher(Input=[Wavelet()]).UpdatePipeline()
"""


class Ranks(Case):
    def test_inputs_in_pieces_give_the_same_mesh(self):
        pathlib.Path("ranks.py").write_text(ON_RANKS)
        results = []
        with messages():
            exec(ON_RANKS, {"print": lambda *words: results.append(" ".join(map(str, words)))})
        output = subprocess.run(
            ["mpirun", "--allow-run-as-root", "--oversubscribe",
             "--mca", "mpi_yield_when_idle", "1", "-np", "2", "pvbatch", "ranks.py"],
            env=without_mpi(), stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
            timeout=120).stdout
        self.assertEqual([line for line in output.splitlines() if line.startswith("result")],
                         results, output)
        self.assertEqual(output.count("set Thresholds"), 1, output)


@support.needs_shared
@full_only
class PublicData(Case):
    def valid_mesh(self, name, inputs, **properties):
        mesh = simple.CutCellMesher(Input=inputs, **properties)
        with messages():
            cells = output_of(mesh).GetNumberOfCells()
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
        report = simple.MeshReport(Input=mesh)
        rows = report_rows(output_of(report, 1))
        faults = {key[1]: count for key, count in rows.items()
                  if key[0] in ("Faults", "Solver faults") or "inverted" in key[1]}
        self.assertLessEqual(rows["Quality", "max skewness"], 3.5)
        if "CellAspect" not in properties:
            self.assertLessEqual(rows["Quality", "max non-orthogonality"], 65)
        simple.Delete(report)
        if cells < 100_000:
            faults.update(support.load_judge().volume_mesh(output_of(mesh))["faults"])
        print(f"{name}: {cells} cells, {sum(faults.values()):g} faults, peak so far {peak:.1f} GB",
              file=sys.stderr)
        self.assertGreater(cells, 0)
        self.assertEqual(set(faults.values()), {0}, faults)
        self.addCleanup(simple.Delete, mesh)
        return mesh

    def assert_within(self, volumes, expected, tolerance):
        errors = np.array(volumes) / expected - 1
        print("  volume errors in %:", np.round(100 * errors, 3), file=sys.stderr)
        self.assertLess(np.abs(errors).max(), tolerance)

    def image_volumes(self, path, cell):
        """Each label's volume in the mesh and in the image, the largest first."""
        reader = simple.LabelImageReader(FileName=str(path))
        mesh = self.valid_mesh(path.name, [reader], BaseCellSize=4 * cell, ExtraLevels=0)
        image, volumes = output_of(reader), volumes_of(mesh)
        labels, counts = np.unique(vtk_to_numpy(image.GetPointData().GetScalars()),
                                   return_counts=True)
        pairs = [(volumes.get(int(label), 0), count * np.prod(image.GetSpacing()))
                 for label, count in zip(labels, counts) if label != 0]
        return (*np.transpose(sorted(pairs, key=lambda pair: -pair[1])), mesh, image)

    def test_tissue(self):
        self.assert_within(*self.image_volumes(DATA / "images/Tissue_2mm.nii.gz", 2)[:2], 0.05)

    def test_liver(self):
        with tarfile.open("/usr/share/doc/libcgal-demo/data.tar.gz") as archive:
            archive.extract("data/images/liver.inr.gz")
        volumes, expected, _, _ = self.image_volumes(pathlib.Path("data/images/liver.inr.gz"), 2)
        self.assert_within(volumes[:2], expected[:2], 0.02)

    def test_atlas(self):
        volumes, expected, mesh, image = self.image_volumes(DATA / "images/hncma-atlas.nrrd", 1)
        self.assertLess(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss, 8e6)
        self.assert_within(volumes[:10], expected[:10], 0.05)
        voxels = vtk_to_numpy(image.GetPointData().GetScalars()).reshape(256, 256, 256)
        k, j, i = np.nonzero(voxels)
        centres = np.stack([k - 128, i - 128, 128 - j], 1)  # From the file's header.
        points = points_of(output_of(mesh))
        np.testing.assert_allclose([points.min(0), points.max(0)],
                                   [centres.min(0), centres.max(0)], atol=1.5)

    def test_drogon(self):
        horizons = [simple.HorizonReader(FileName=str(path))
                    for path in sorted(DATA.glob("geology/drogon_0*"))]
        mesh = self.valid_mesh("Drogon", horizons, SurfaceRole="Horizons", BaseCellSize=320,
                               CellAspect=(1, 1, 0.05), ExtraLevels=0)
        self.assert_within(list(volumes_of(mesh).values()), [1.22535e9, 9.01778e8, 1.08880e9], 0.01)

    def test_sealed_model(self):
        walls = simple.SurfaceReader(FileName=str(DATA / "geology/modelA4.ml"))
        mesh = self.valid_mesh("modelA4", [walls], SurfaceRole="Walls", BoundaryLevel=3)
        regions = [11.5336, 19.1029, 43.7473, 70.3506, 76.9032, 151.024, 155.300, 248.268]
        self.assert_within(sorted(volumes_of(mesh).values()), 1e9 * np.array(regions), 0.01)

    def test_surfaces(self):
        known = {"bunny_closed.stl": 7.548527e-4, "stanford-bunny.obj": 7.548527e-4,
                 "spot.obj": 0.7182588, "plate_holes.STL": 767362.1, "shared.STL": 2,
                 "1002_tray_bottom.STL": 347865.9, "two_objects_mixed_case_names.stl": 2}
        for path in sorted((DATA / "surfaces").iterdir()):
            with self.subTest(path.name):
                mesh = self.valid_mesh(path.name, [simple.SurfaceReader(FileName=str(path))])
                if path.name in known:
                    self.assert_within([volumes_of(mesh)[1]], known[path.name], 0.01)

    def test_motorbike(self):
        path = "/usr/share/doc/openfoam-examples/examples/resources/geometry/motorBike.obj.gz"
        self.valid_mesh("motorBike", [simple.SurfaceReader(FileName=path)], Region="Outside",
                        BoundaryLevel=3)


if __name__ == "__main__":
    support.main()
