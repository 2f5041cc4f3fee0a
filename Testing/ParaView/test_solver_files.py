"""The writers for SU2, Gmsh, CGNS and MODFLOW, judged by programs that read those formats."""
import collections
import json
import os
import pathlib
import re
import shutil
import subprocess
import unittest

import numpy as np
from paraview import simple
from vtkmodules.vtkCommonDataModel import VTK_POLYGON, VTK_QUAD, vtkCellArray, vtkCompositeDataSet

import support
from foam_tools import SIDES, add_array, figure, grid_of, named_block, ring, source_of, without_mpi
from support import cell_array, messages, output_of

GRIDS = support.ROOT / "Examples/grids"
HERE = pathlib.Path(__file__).parent
EXTENSIONS = "su2", "msh", "cgns", "disu"
# A ball that is half sunk into a turned block, in a box of 4 x 3 x 2.
SCENE = """
material ball = sphere(0.5,0.1,0.2, 0.6)
material block = rotate(box(-1,-0.5,-0.4, 0.5,0.5,0.4), 1,2,3, 20)
"""
BOX_AREAS = dict(zip(SIDES, [6, 6, 8, 8, 12, 12]))


def run(*command):
    done = subprocess.run(command, env=without_mpi(), text=True, timeout=120,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    assert done.returncode == 0, done.stdout
    return done.stdout


def cut_cells(region="Both"):
    mesh = simple.CutCellMesher(Input=[simple.FunctionalScene(Text=SCENE)], BaseCellSize=0.5,
                                Bounds=(-2, 2, -1.5, 1.5, -1, 1), BoundaryLevel=1, ExtraLevels=0,
                                Region=region)
    with messages():  # So coarse a mesh gives up some detail, and says so.
        mesh.UpdatePipeline()
    return mesh


def airfoil_grid(**properties):
    domain = simple.AirfoilDomain(Input=simple.AirfoilReader(FileName=str(GRIDS / "naca4412.dat")),
                                  SurfaceCells=48, NormalCells=12, FirstCellHeight=2e-3)
    return simple.BlockGridGenerator(Input=domain, **properties)


def material_volumes(mesh):
    grid = output_of(mesh)
    volumes = np.bincount(cell_array(grid, "Material"), cell_array(grid, "Volume"))
    return dict(zip(support.field_strings(grid, "MaterialNames"), volumes))


def in_gmsh(path):
    return json.loads(run("/usr/bin/python3", HERE / "measure_in_gmsh.py", path))


def mend_polygons(grid):
    """ParaView 5.11's reader swaps the two arrays of a polyhedral zone's patch, in any file."""
    offsets, points = grid.GetCells().GetOffsetsArray(), grid.GetCells().GetConnectivityArray()
    if offsets.GetNumberOfValues() > points.GetNumberOfValues():
        cells = vtkCellArray()
        cells.SetData(points, offsets)
        grid.SetCells(VTK_POLYGON, cells)
    return grid


def size_of(grid):
    """The area, or the volume as Mesh Report finds it, which is right for a concave cell too.
    It has no sign, since ParaView's CGNS reader turns wedges and polyhedra inside out."""
    if grid.IsA("vtkUnstructuredGrid") and grid.GetCell(0).GetCellDimension() == 3:
        report = simple.MeshReport(Input=source_of(grid))
        return abs(cell_array(output_of(report), "Volume")).sum()
    sizes = output_of(simple.CellSize(Input=source_of(grid)))
    return sum(cell_array(sizes, name).sum() for name in ("Length", "Area", "Volume"))


def in_paraview(path):
    """The grids that ParaView's CGNS reader finds, as {name: [grid, ...]}."""
    reader = simple.CGNSSeriesReader(FileNames=[path], LoadPatches=1)
    reader.Bases, reader.Families = reader.Bases.Available, reader.Families.Available
    reader.CellArrayStatus = reader.CellArrayStatus.Available
    grids, leaves = {}, output_of(reader).NewIterator()
    while not leaves.IsDoneWithTraversal():
        name = leaves.GetCurrentMetaData().Get(vtkCompositeDataSet.NAME())
        grid = leaves.GetCurrentDataObject()
        grids.setdefault(name, []).append(grid if grid.IsA("vtkStructuredGrid")
                                          else mend_polygons(grid))
        leaves.GoToNextItem()
    return grids


def cgns_sizes(path):
    """The size of each boundary, and of the cells as `Internal`."""
    sizes = collections.Counter()
    for name, grids in in_paraview(path).items():
        sizes[re.sub(r"_\d+$", "", name)] += sum(map(size_of, grids))
    return dict(sizes)


def su2_zones(path):
    """For each zone, its elements and its markers as grids. SU2 numbers shapes as VTK does."""
    zones = []
    for text in pathlib.Path(path).read_text().split("NDIME=")[1:]:
        def rows(heading):
            found = re.search(heading + r"= (\d+)\n", text)
            return [row.split() for row in text[found.end():].split("\n")[:int(found[1])]]

        def grid(heading):
            return grid_of(points, [(int(row[0]), row[1:]) for row in rows(heading)])

        points = [(row[:-1] + [0])[:3] for row in rows("NPOIN")]
        zones.append((grid("NELEM"), {name: grid(f"TAG= {re.escape(name)}\nMARKER_ELEMS")
                                      for name in re.findall("MARKER_TAG= (.*)", text)}))
    return zones


def table(path):
    return np.genfromtxt(path, delimiter=",", names=True, dtype=None, encoding="utf-8")


class Case(unittest.TestCase):
    def save(self, path, source, **options):
        pathlib.Path(path).unlink(missing_ok=True)
        with messages() as text:
            simple.SaveData(path, source, **options)
        self.assertEqual(text(), "")
        if path.endswith(".cgns"):
            log = run("cgnscheck", path)
            self.assertIn("checking complete", log)
            self.assertNotIn("ERROR", log)
        return path

    def assert_sizes(self, found, expected, tolerance=1e-9):
        self.assertCountEqual(found, expected)
        for name, size in expected.items():
            self.assertAlmostEqual(found[name] / size, 1, delta=tolerance, msg=name)


class CutCells(Case):
    @classmethod
    def setUpClass(cls):
        cls.mesh = cut_cells()
        cls.volumes = material_volumes(cls.mesh)

    def test_gmsh_reads_its_format(self):
        read = in_gmsh(self.save("cut.msh", self.mesh))
        self.assertAlmostEqual(read["volume"], 24, 9)
        self.assertGreater(read["smallest"], 0)
        self.assert_sizes(read["materials"], self.volumes, 1e-3)
        for contact in "outside_to_ball", "outside_to_block", "ball_to_block":
            self.assertGreater(read["boundaries"].pop(contact), 0)
        self.assert_sizes(read["boundaries"], BOX_AREAS)

    @unittest.skipUnless(shutil.which("SU2_CFD"), "SU2_CFD is not on PATH")
    def test_su2_reads_both_formats_and_keeps_a_uniform_flow(self):
        """SU2 turns a CGNS file's wedges and faces, as its own run the other way."""
        for kind, options in ("su2", {"SplitMaterials": 0}), ("cgns", {"Decompose": 1}):
            pathlib.Path("uniform.cfg").write_text(
                f"MESH_FILENAME= {self.save(f'uniform.{kind}', self.mesh, **options)}\n"
                f"MESH_FORMAT= {kind.upper()}\nMARKER_FAR= ({', '.join(SIDES)})\nSOLVER= EULER\n"
                "MACH_NUMBER= 0.5\nCONV_NUM_METHOD_FLOW= JST\nITER= 1\nOUTPUT_FILES= NONE\n")
            log = run("SU2_CFD", "uniform.cfg")
            self.assertNotRegex(log, "re-orientation" if kind == "su2" else r"\b(TETRA|PYRA|HEXA)")
            self.assertAlmostEqual(figure(log, "Volume of the computational grid: @"), 24)
            self.assertLess(table("history.csv")["rmsRho"], -12)

    def test_paraview_reads_cgns(self):
        for decompose in 0, 1:
            self.assert_sizes(cgns_sizes(self.save("cut.cgns", self.mesh, Decompose=decompose)),
                              {"Internal": 24, **BOX_AREAS})
        cells, = in_paraview(self.save("cut.cgns", self.mesh))["Internal"]
        np.testing.assert_array_equal(cell_array(cells, "Material"),
                                      cell_array(output_of(self.mesh), "Material"))

    def test_su2_zones_are_closed_by_their_markers(self):
        zones = su2_zones(self.save("cut.su2", self.mesh))
        self.assert_sizes(dict(zip(self.volumes, (size_of(cells) for cells, _ in zones))),
                          self.volumes, 1e-3)
        for cells, markers in zones:
            skin = output_of(simple.ExtractSurface(Input=source_of(cells)))
            self.assertEqual(skin.GetNumberOfCells(),
                             sum(marker.GetNumberOfCells() for marker in markers.values()))
        (_, markers), = su2_zones(self.save("whole.su2", self.mesh, SplitMaterials=0))
        self.assert_sizes({name: size_of(grid) for name, grid in markers.items()}, BOX_AREAS)

    def test_modflow_nodes_have_the_cells_volumes(self):
        self.save("cut.disu", self.mesh)
        cells, faces, grid = table("cut.cells.csv"), table("cut.faces.csv"), output_of(self.mesh)
        top, bottom, area = (np.array(values.split(), float) for values in re.findall(
            r"(?:TOP|BOT|AREA)\s+INTERNAL([^A-Z]*)", pathlib.Path("cut.disu").read_text()))
        np.testing.assert_allclose((top - bottom) * area, cell_array(grid, "Volume")[cells["cell"]])
        np.testing.assert_equal(cells["material"], cell_array(grid, "Material")[cells["cell"]])
        self.assert_sizes({name: faces["area"][faces["patch"] == name].sum() for name in SIDES},
                          BOX_AREAS)


class NamedBlocks(Case):
    def test_names_stay_text_within_each_formats_rules(self):
        block = source_of(named_block(2))
        self.assertCountEqual(in_gmsh(self.save("names.msh", block))["boundaries"],
                              SIDES[:4] + ["1st floor", "Düse;{", "steel_to_material2"])
        self.assertCountEqual(in_paraview(self.save("names.cgns", block)),
                              SIDES[:4] + ["1st floor", "Düse;{", "Internal"])
        self.assertCountEqual(su2_zones(self.save("names.su2", block, SplitMaterials=0))[0][1],
                              SIDES[:4] + ["1st_floor", "Düse__"])
        self.save("names.disu", block)
        self.assertCountEqual(set(table("names.faces.csv")["patch"]),
                              SIDES[:4] + ["_1st_floor", "Düse__"])

    def test_groups_baffles_pairs_and_sheets(self):
        areas = dict.fromkeys("left right floor roof cold hot rotor stator gauge".split(), 16)
        read = in_gmsh(self.save("ring.msh", source_of(ring())))
        self.assert_sizes(read["boundaries"], {**areas, "side walls": 32, "steel_to_material2": 16})
        self.assertIn("gauge", run("cgnslist", self.save("ring.cgns", source_of(ring()))))

    def test_ghosts_are_left_out(self):
        grid = named_block(4, as_polyhedra=True)
        add_array(grid.GetCellData(), "vtkGhostType", (np.arange(64) < 16).astype(np.uint8))
        grid.GetFieldData().RemoveArray("BoundaryFaces")
        self.assertAlmostEqual(in_gmsh(self.save("ghosts.msh", source_of(grid)))["volume"], 48)
        sizes = cgns_sizes(self.save("ghosts.cgns", source_of(grid)))
        self.assertAlmostEqual(sizes["Internal"], 48)

    def test_what_a_format_cannot_hold_is_refused(self):
        corners = np.array([(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)])
        flat, steep = (source_of(grid_of(points, [(VTK_QUAD, range(4))]))
                       for points in (corners, corners[:, ::-1]))
        thick = airfoil_grid(Sweep="Extrude", SweepCells=2, PatchTypes=["k*", "empty"])
        for path, source, words in (("refused.disu", flat, "no 3D cells"),
                                    ("refused.msh", steep, "plane of constant z"),
                                    ("refused.su2", simple.OutputPort(thick, 1), "one cell thick")):
            with messages() as text:
                simple.SaveData(path, source)
            self.assertIn(words, text())
            self.assertFalse(os.path.exists(path))


class BlockGrids(Case):
    def test_a_plane_airfoil_grid_has_its_named_boundaries(self):
        plane, solid = (simple.OutputPort(airfoil_grid(Sweep=sweep), 1)
                        for sweep in ("None", "Extrude"))
        area = simple.IntegrateVariables(Input=plane).CellData["Area"].GetRange()[0]
        read = in_gmsh(self.save("wing.msh", plane))
        self.assertEqual(read["dimension"], 2)
        self.assertAlmostEqual(read["volume"] / area, 1, 10)
        self.assertCountEqual(read["boundaries"], ["airfoil", "farfield", "outlet"])
        self.assertAlmostEqual(read["boundaries"]["airfoil"], 2.05, delta=0.01)
        self.assert_sizes(cgns_sizes(self.save("wing.cgns", plane)),
                          {"Internal": area, **read["boundaries"]})
        for source in plane, solid:
            (cells, markers), = su2_zones(self.save("wing.su2", source))
            self.assertAlmostEqual(size_of(cells) / area, 1, 10)
            self.assert_sizes({name: size_of(grid) for name, grid in markers.items()},
                              read["boundaries"])

    def test_structured_cgns_has_the_boundaries_of_the_welded_grid(self):
        boundary = simple.GridBoundaryReader(FileName=str(GRIDS / "two_bodies.xyij"))
        for grid in airfoil_grid(Sweep="Extrude"), simple.BlockGridGenerator(Input=boundary,
                                                                             Sweep="Extrude"):
            welded = in_gmsh(self.save("welded.msh", simple.OutputPort(grid, 1)))
            self.assert_sizes(cgns_sizes(self.save("blocks.cgns", grid)),
                              {"Internal": welded["volume"], **welded["boundaries"]})

    def test_a_revolution_keeps_its_volume(self):
        pathlib.Path("cone.xyij").write_text("0 0 0 0\n3 0 6 0\n3 1 6 4\n0 2 0 4\n0 0 0 0\n")
        grid = simple.BlockGridGenerator(Input=simple.GridBoundaryReader(FileName="cone.xyij"),
                                         Sweep="Revolve", SweepCells=12)
        self.save("cone_blocks.cgns", grid)
        volume = 3 * (4 + 2 + 1)  # A frustum, whose sections are dodecagons of area 3 r^2.
        welded = simple.OutputPort(grid, 1)
        self.assertAlmostEqual(in_gmsh(self.save("cone.msh", welded))["volume"], volume, 9)
        self.assertAlmostEqual(cgns_sizes(self.save("cone.cgns", welded))["Internal"], volume, 9)
        (cells, _), = su2_zones(self.save("cone.su2", welded))
        sizes = output_of(simple.CellSize(Input=source_of(cells)))
        self.assertAlmostEqual(cell_array(sizes, "Volume").sum(), volume, 9)


class Processes(Case):
    def test_a_failed_write_leaves_the_old_files_and_the_next_write_whole(self):
        shutil.rmtree("full", ignore_errors=True)
        os.mkdir("full")
        log = run("pvpython", "--dr", HERE / "write_past_limit.py", "full")
        self.assertEqual(log.count("as it was"), 5, log)

    def test_two_ranks_write_the_same_mesh(self):
        pathlib.Path("ranks.py").write_text(
            f"import sys\nsys.path.append({str(HERE)!r})\nfrom test_solver_files import *\n"
            "for extension in EXTENSIONS:\n"
            "    simple.SaveData(f'ranks.{extension}', cut_cells('Outside'))\n")
        for path in pathlib.Path().glob("ranks.*[!y]"):
            path.unlink()
        run("mpirun", "--allow-run-as-root", "--oversubscribe", "-np", "2", "pvbatch", "ranks.py")
        serial = in_gmsh(self.save("serial.msh", cut_cells("Outside")))
        self.assert_sizes(in_gmsh("ranks.msh")["boundaries"], serial["boundaries"], 1e-3)
        for volume in (cgns_sizes("ranks.cgns")["Internal"],
                       size_of(su2_zones("ranks.su2")[0][0]),
                       table("ranks.cells.csv")["volume"].sum()):
            self.assertAlmostEqual(volume / serial["volume"], 1, 4)


if __name__ == "__main__":
    support.main()
