"""Block Grid Generator, its readers and the Plot3D writer, as a user's script meets them."""
import ctypes
import json
import os
import pathlib
import re
import shutil
import subprocess
import unittest

import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonDataModel import vtkCompositeDataSet

import support
from foam_tools import figure, patch_sizes, run_foam, without_mpi
from support import cell_array, messages, needs_shared, output_of

EXAMPLES = support.ROOT / "Examples/grids"
PUBLIC = support.SHARED / "data/grids"
MIXED_WALL_EDGES = 280 + 40 + 80 + 90  # The channel, the vane, the cylinder and the strut.
HALF_DISC = "-1 0 0 0\n1 0 8 0 1\n.6 .8 8 4 1\n-.6 .8 0 4 1\n-1 0 0 0\n"


def boundary_of(text, name="boundary.xyij"):
    pathlib.Path(name).write_text(text)
    return simple.GridBoundaryReader(FileName=name)


def grid_within(path, **properties):
    return simple.BlockGridGenerator(Input=simple.GridBoundaryReader(FileName=str(path)),
                                     **properties)


def blocks_of(source):
    """The points of each block, by k, j and i."""
    def leaves(data):
        if not isinstance(data, vtkCompositeDataSet):
            return [data] if data else []
        return [leaf for k in range(data.GetNumberOfBlocks()) for leaf in leaves(data.GetBlock(k))]
    return [vtk_to_numpy(block.GetPoints().GetData())
            .reshape(*np.diff(block.GetExtent())[::-2] + 1, 3)
            for block in leaves(output_of(source))]


def worst_sine(source):
    return cell_array(output_of(source, 1), "ScaledJacobian").min()


def integral(source, name):
    welded = simple.OutputPort(source, 1)
    return simple.IntegrateVariables(Input=welded).CellData[name].GetRange()[0]


def plane_connections(path, zones):
    """Rows of a zone, its range, the donor and its range, by the CGNS library in ParaView."""
    version = simple.GetParaViewVersion()
    library = ctypes.CDLL(f"libvtkcgns-pv{version.major}.{version.minor}.so.1")
    file, count, rows = ctypes.c_int(), ctypes.c_int(), []
    name, donor = ctypes.create_string_buffer(33), ctypes.create_string_buffer(66)
    here, there, transform = (ctypes.c_int64 * 4)(), (ctypes.c_int64 * 4)(), (ctypes.c_int * 2)()
    library.vtkcgns_cg_open(path.encode(), 0, ctypes.byref(file))
    for zone in range(1, zones + 1):
        library.vtkcgns_cg_n1to1(file, 1, zone, ctypes.byref(count))
        for k in range(1, count.value + 1):
            library.vtkcgns_cg_1to1_read(file, 1, zone, k, name, donor, here, there, transform)
            rows.append([zone, *here, int(donor.value.removeprefix(b"Block")) + 1, *there])
    library.vtkcgns_cg_close(file)
    return rows


def unit(vectors):
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


def wall_layer(nodes, surface_cells=192):
    """The first heights, and the degrees off the wall's normal ahead of 95 % of the chord."""
    tail = (nodes.shape[1] - 1 - surface_cells) // 2
    wall, above = nodes[:2, tail:tail + surface_cells + 1]
    along = unit(np.diff(wall, axis=0))
    sines = (unit(along[1:] + along[:-1]) * unit(above - wall)[1:-1]).sum(1)
    x = wall[1:-1, 0]
    away = x < x.min() + 0.95 * np.ptp(x)
    return np.linalg.norm(above - wall, axis=1), np.degrees(np.arcsin(abs(sines[away])))


class Inputs(unittest.TestCase):
    def test_blocks_share_their_nodes_and_fill_the_domain(self):
        grid = grid_within(EXAMPLES / "mixed.xyij")
        welded = output_of(grid, 1)
        nodes = np.concatenate([block.reshape(-1, 3) for block in blocks_of(grid)])
        self.assertEqual(len(np.unique(nodes, axis=0)), welded.GetNumberOfPoints())
        self.assertEqual(welded.GetNumberOfPoints(),  # By Euler's formula, for three holes.
                         welded.GetNumberOfCells() + MIXED_WALL_EDGES // 2 - 2)
        self.assertGreater(cell_array(welded, "ScaledJacobian").min(), 0.5)
        self.assertEqual(cell_array(welded, "Block").max() + 1, len(blocks_of(grid)))

    def test_table_gives_the_grid_of_the_file(self):
        pathlib.Path("rows.csv").write_text("x,y,i,j,r\n" + HALF_DISC.replace(" ", ","))
        table = simple.BlockGridGenerator(Input=simple.CSVReader(FileName="rows.csv"))
        file = simple.BlockGridGenerator(Input=boundary_of(HALF_DISC))
        np.testing.assert_array_equal(blocks_of(table), blocks_of(file))

    def test_boolean_results_are_filled(self):
        hole = simple.Plane(Origin=(-.25, -.25, 0), Point1=(.25, -.125, 0), Point2=(-.25, .25, 0))
        for form in "Contours", "Filled":
            plate = simple.PolygonBoolean(Input=simple.Plane(), Clip=hole, Operation="Difference",
                                          OutputAs=form)
            grid = simple.BlockGridGenerator(Input=plate, CellSize=0.05)
            self.assertAlmostEqual(integral(grid, "Area"), 0.75, 12)
            self.assertGreater(cell_array(output_of(grid, 1), "ScaledJacobian").min(), 0.8)

    def test_grouped_inputs_make_one_domain(self):
        shell = boundary_of("0 0 0 0\n3 0 6 0\n3 3 6 6\n0 3 0 6\n0 0 0 0\n", "shell.xyij")
        hole = boundary_of("1 1 2 2\n2 1 4 2\n2 2 4 4\n1 2 2 4\n1 1 2 2\n")
        squares = [simple.Plane(),
                   simple.Plane(Origin=(0, 0, 0), Point1=(1, 0, 0), Point2=(0, 1, 0))]
        for parts, area in ([shell, hole], 8), (squares, 1.75):
            grid = simple.BlockGridGenerator(Input=simple.GroupDatasets(Input=parts), CellSize=0.1)
            self.assertAlmostEqual(integral(grid, "Area"), area, 12)

    def test_marks_take_fractions_counts_and_either_splitting(self):
        thirds = boundary_of("0 0 1.3333\n2 0 1.3333\n1 2 1.3333\n", "thirds.xy")
        self.assertEqual(len(blocks_of(simple.BlockGridGenerator(Input=thirds, CellSize=0.2))), 3)
        step = boundary_of("0 0 1\n4 0 1\n4 1 1\n2 1 -1\n2 3 1\n0 3 1\n", "step.xy")
        grid = simple.BlockGridGenerator(Input=step, CellCounts=(8, 30), Splitting="Published")
        self.assertCountEqual([block.shape[1:3] for block in blocks_of(grid)],
                              [(11, 5), (11, 5), (21, 5)])

    def test_blunt_base_takes_its_cells(self):
        pathlib.Path("blunt.dat").write_text("blunt\n1 .01\n.5 .06\n0 0\n.5 -.06\n1 -.01\n")
        domain = simple.AirfoilDomain(Input=simple.AirfoilReader(FileName="blunt.dat"), BaseCells=6)
        points = vtk_to_numpy(output_of(domain).GetPoints().GetData())
        base = points[(points[:, 0] == 1) & (abs(points[:, 1]) < 1)]
        self.assertEqual(len(np.unique(base, axis=0)), 7)

    def test_bad_boundary_gives_one_error_and_no_cells(self):
        for text, pattern in [("0 0 0 0\n1 0 4 0\n1 1 4 4\n0 1 0 4\n0 0 0 1\n", "close: row 5"),
                              ("#\n0 0 1\n1 0 1\n1 1 1\n0 1\n", r"row 3 \(line 4\) sum to 3")]:
            with messages() as errors:
                grid = simple.BlockGridGenerator(Input=boundary_of(text))
                self.assertEqual(output_of(grid, 1).GetNumberOfCells(), 0)
            self.assertRegex(errors(), pattern)
            self.assertEqual(errors().count("ERROR"), 1)


@needs_shared
class PublicData(unittest.TestCase):
    def judged(self, grid):
        report = support.load_judge().planar_blocks(output_of(grid))
        self.assertEqual(report["faults"], {"folded_cells": 0})
        return report

    def test_gridgen_outlines_have_no_fold(self):
        for name in "xy.0", "xy.1", "xy.3":
            outline = simple.GridBoundaryReader(FileName=str(PUBLIC / name))
            points = vtk_to_numpy(output_of(outline).GetPoints().GetData())
            points = points - points[0]
            area = abs(np.cross(points, np.roll(points, 1, 0))[:, 2].sum()) / 2
            for smoothing in "None", "Optimal":
                with self.subTest(name=name, smoothing=smoothing):
                    report = self.judged(grid_within(PUBLIC / name, Smoothing=smoothing))
                    self.assertAlmostEqual(report["area"] / area, 1, 10)

    def test_airfoils_keep_their_wall_layer(self):
        for path in sorted(PUBLIC.glob("*.dat")):
            for topology in "OC":
                with self.subTest(name=path.name, topology=topology):
                    grid = simple.BlockGridGenerator(Input=simple.AirfoilDomain(
                        Input=simple.AirfoilReader(FileName=str(path)), Topology=topology,
                        FirstCellHeight=1e-5))
                    self.judged(grid)
                    self.assertGreater(worst_sine(grid), 0.5)
                    heights, angles = wall_layer(blocks_of(grid)[0][0])
                    miss = abs(heights / 1e-5 - 1).max()
                    print(f"{path.name} {topology}: height {miss:.2%}, angle {angles.max():.2f}")
                    self.assertLess(miss, 0.1)
                    self.assertLess(angles.max(), 10)
                    wall = blocks_of(grid)[0][0, 0]
                    tail = (len(wall) - 193) // 2
                    lengths = np.linalg.norm(np.diff(wall[tail:tail + 193], axis=0), axis=1)
                    self.assertLess(abs(np.log(lengths / np.roll(lengths, 1))).max(), np.log(1.5))

    def test_coasts_get_large_blocks(self):
        land = json.loads((support.SHARED / "data/polygons/ne_50m_land.geojson").read_text())
        shapes = [feature["geometry"] for feature in land["features"]]
        shells = [np.array(rings[0]) for shape in shapes for rings in
                  ([shape["coordinates"]] if shape["type"] == "Polygon" else shape["coordinates"])]
        shells.sort(key=lambda ring: -abs(np.cross(ring[:-1], ring[1:]).sum()))
        count = int(os.environ.get("KERF_CASES", 4))
        for rank, shell in enumerate([np.loadtxt(PUBLIC / "new_guinea.xy"), *shells[:count]]):
            np.savetxt("coast.xy", shell)
            with self.subTest(rank=rank), messages():
                grid = grid_within("coast.xy")
                self.assertGreater(worst_sine(grid), 0.1)
                self.assertGreater(output_of(grid, 1).GetNumberOfCells(), 30 * len(blocks_of(grid)))


class Outputs(unittest.TestCase):
    def test_plot3d_and_cgns_give_the_coordinates_back(self):
        for sweep in "None", "Extrude":
            grid = grid_within(EXAMPLES / "two_bodies.xyij", Sweep=sweep)
            readers = []
            for binary, name in enumerate(["Ascii", "Binary"]):
                simple.SaveData(f"{name}.p3d", grid, FileType=name)
                readers.append(simple.PLOT3DReader(
                    FileName=f"{name}.p3d", QFileName="", AutoDetectFormat=0, MultiGrid=1,
                    BinaryFile=binary, HasByteCount=binary, DoublePrecision=1,
                    ByteOrder="LittleEndian"))
            simple.SaveData(f"{sweep}.cgns", grid)
            readers.append(simple.CGNSSeriesReader(FileNames=[f"{sweep}.cgns"]))
            readers[-1].Bases = readers[-1].Bases.Available
            for reader in readers:
                with self.subTest(sweep=sweep, reader=reader.GetXMLName()):
                    self.assertEqual([block.tolist() for block in blocks_of(reader)],
                                     [block.tolist() for block in blocks_of(grid)])

    def test_connections_pair_equal_nodes_and_leave_only_walls(self):
        grid = grid_within(EXAMPLES / "mixed.xyij")
        simple.SaveData("mixed.p3d", grid)
        simple.SaveData("mixed.cgns", grid)
        blocks = [block[0] for block in blocks_of(grid)]
        listed = np.loadtxt("mixed.connections.txt", int)[:, [0, 1, 2, 4, 5, 7, 8, 9, 11, 12]]
        rows = plane_connections("mixed.cgns", len(blocks))
        self.assertCountEqual(rows, np.r_[listed, np.roll(listed, 5, 1)].tolist())
        edges = 0
        for row in np.array(rows) - 1:
            count = abs(row[3:5] - row[1:3]).sum()
            sides = [blocks[block][tuple(np.linspace(ends[:2], ends[2:], count + 1)
                                         .round().astype(int).T[::-1])]
                     for block, *ends in (row[:5], row[5:])]
            np.testing.assert_array_equal(*sides)
            edges += count
        self.assertEqual(sum(2 * (sum(block.shape[:2]) - 2) for block in blocks) - edges,
                         MIXED_WALL_EDGES)

    def check_mesh(self, grid):
        shutil.rmtree("case", ignore_errors=True)
        simple.SaveData("case/case.foam", simple.OutputPort(grid, 1))
        log = run_foam("checkMesh", "case")
        self.assertIn("Face pyramids OK", log)
        self.assertIn("Mesh OK", log)
        return log

    def test_openfoam_takes_an_extrusion(self):
        grid = grid_within(EXAMPLES / "mixed.xyij", Sweep="Extrude", SweepCells=2, Depth=0.25)
        sizes = patch_sizes(self.check_mesh(grid))
        self.assertEqual(sum(sizes.values()) - sizes["kmin"] - sizes["kmax"], 2 * MIXED_WALL_EDGES)
        area = integral(grid_within(EXAMPLES / "mixed.xyij"), "Area")
        self.assertAlmostEqual(integral(grid, "Volume"), area / 4, 9)

    def test_openfoam_takes_a_mirrored_revolution(self):
        cone = boundary_of("0 0 0 0\n3 0 6 0\n3 1 6 4\n0 2 0 4\n0 0 0 0\n")
        log = self.check_mesh(simple.BlockGridGenerator(Input=cone, Mirror="Y Axis",
                                                        Sweep="Revolve", SweepCells=12))
        # Two frustums, whose sections are dodecagons of area 3 r^2.
        self.assertAlmostEqual(figure(log, "Total volume = @"), 2 * 3 * (4 + 2 + 1), 4)

    def patch_types(self):
        boundary = pathlib.Path("case/constant/polyMesh/boundary").read_text()
        return dict(re.findall(r"(\w+)\s+{\s+type +(\w+);", boundary))

    def test_sides_take_names_and_types_and_a_thin_wall_is_a_baffle(self):
        channel = boundary_of("0 0 0 0\n4 0 8 0\n4 2 8 4\n0 2 0 4\n0 0 0 0\n\n1 1 2 2\n3 1 6 2\n")
        log = self.check_mesh(simple.BlockGridGenerator(
            Input=channel, Sweep="Extrude", PatchRenames=["j*", "walls", "imin", "in"],
            PatchTypes=["k???", "empty", "i*", "cyclic"]))
        self.assertEqual(patch_sizes(log), {"in": 4, "imax": 4, "walls": 16, "kmin": 32, "kmax": 32,
                                            "baffle": 2 * 4})
        self.assertEqual(self.patch_types(), {"in": "cyclic", "imax": "cyclic", "walls": "wall",
                                              "kmin": "empty", "kmax": "empty", "baffle": "wall"})
        for table, words in ((["inlet", "patch"], "matches no patch"), (["imin", "open"], "open"),
                             (["imin", "cyclic"], "the side opposite")):
            with messages() as errors:
                simple.BlockGridGenerator(Input=channel, PatchTypes=table).UpdatePipeline()
            self.assertIn(words, errors())

    def test_airfoil_grids_have_the_types_of_a_flow(self):
        airfoil = simple.AirfoilReader(FileName=str(EXAMPLES / "naca4412.dat"))
        for topology, outlets in ("O", {}), ("C", {"imin": "patch", "imax": "patch"}):
            domain = simple.AirfoilDomain(Input=airfoil, Topology=topology, SurfaceCells=64,
                                          NormalCells=24, FirstCellHeight=1e-2)
            self.check_mesh(simple.BlockGridGenerator(Input=domain, Sweep="Extrude"))
            self.assertEqual(self.patch_types(), {"jmin": "wall", "jmax": "patch", "kmin": "empty",
                                                  "kmax": "empty", **outlets})

    def test_two_ranks_write_the_same_grid(self):
        script = ("from paraview.simple import *\n"
                  f"foil = AirfoilReader(FileName={str(EXAMPLES / 'naca4412.dat')!r})\n"
                  "domain = AirfoilDomain(Input=foil, SurfaceCells=32, NormalCells=12)\n"
                  "SaveData(NAME, BlockGridGenerator(Input=domain))\n")
        exec(script, {"NAME": "serial.p3d"})
        pathlib.Path("ranks.p3d").unlink(missing_ok=True)
        pathlib.Path("ranks.py").write_text("NAME = 'ranks.p3d'\n" + script)
        subprocess.run(["mpirun", "--allow-run-as-root", "--oversubscribe", "-np", "2", "pvbatch",
                        "ranks.py"], env=without_mpi(), timeout=120, check=True)
        self.assertEqual(pathlib.Path("ranks.p3d").read_text(),
                         pathlib.Path("serial.p3d").read_text())


if __name__ == "__main__":
    support.main()
