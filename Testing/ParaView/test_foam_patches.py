"""Patch types, face zones and coupled pairs in OpenFOAM, and names that pass through filters."""
import pathlib
import re
import shutil
import sys
import unittest

import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonDataModel import vtkUnstructuredGrid

import support
from foam_tools import (SIDES, add_array, name_patches, named_block, patch_sizes, ring, run_foam,
                        source_of)

sys.path.append(str(support.ROOT / "Examples"))
import _foam  # noqa: E402

TWO_BALLS = """
bounds -2 -1 -1  2 1 1
material left = sphere(-1,0,0, 0.7)
material right = sphere(1,0,0, 0.6)
"""


def checked(source, **options):
    """Saves the case `named`, and returns checkMesh's log and the writer's messages."""
    shutil.rmtree("named", ignore_errors=True)
    with support.messages() as text:
        simple.SaveData("named/case.foam", source, **options)
    return run_foam("checkMesh", "named"), text()


def mesh_file(name):
    return pathlib.Path("named/constant/polyMesh", name).read_text()


def entries(key):
    """That entry of each patch that has it."""
    return dict(re.findall(rf"(\S+)\s+{{[^}}]*?{key} +([^;]*);", mesh_file("boundary")))


def zone_area():
    """The area vector of the case's one face zone, from the text that OpenFOAM makes of it."""
    control = pathlib.Path("named/system/controlDict")
    control.write_text(control.read_text().replace("binary", "ascii"))
    run_foam("foamFormatConvert", "named", "-constant")
    points = np.array([row.split() for row in re.findall(r"^\((.+)\)$", mesh_file("points"), re.M)],
                      float)
    faces = re.findall(r"^4\((.*)\)$", mesh_file("faces"), re.M)
    labels, flips = (np.array(items.split(), int)
                     for items in re.findall(r"(?:faceLabels|flipMap)[^({]*[({]([^)}]*)",
                                             mesh_file("faceZones")))
    a, b, c, d = points[np.array([faces[label].split() for label in labels], int).T]
    return (np.cross(c - a, d - b) * (0.5 - flips[:, None])).sum(0)


def threshold(source, name, low, high):
    return simple.Threshold(Input=source, Scalars=("CELLS", name), LowerThreshold=low - 0.5,
                            UpperThreshold=high + 0.5)


class PatchTypes(unittest.TestCase):
    def test_types_groups_and_pairs(self):
        for file_type in "Binary", "Ascii":
            log, messages = checked(source_of(ring(0.2)), FileType=file_type)
            self.assertIn("Mesh OK", log)
            self.assertRegex(log, r"Coupled point location match \(average 0\) OK")
            self.assertNotIn("clashes", log)
            self.assertEqual(messages, "")
            self.assertEqual(entries("type"), {
                "left": "cyclic", "right": "cyclic", "front": "symmetry", "back": "symmetryPlane",
                "floor": "wall", "roof": "patch", "cold": "wall", "hot": "wall",
                "rotor": "cyclicAMI", "stator": "cyclicAMI"})
            self.assertEqual(entries("inGroups"), dict.fromkeys(["front", "back"], "1(side_walls)"))
            self.assertRegex(log, r"points: +175\n")  # Each sheet has 25 more.
            np.testing.assert_allclose(zone_area(), [-16, 0, 0], atol=1e-9)

    def test_paraview_reads_the_zones(self):
        checked(source_of(ring()))
        zones = support.output_of(simple.OpenFOAMReader(FileName="named/case.foam", Readzones=1))
        zones = zones.GetBlock(zones.GetNumberOfBlocks() - 1)
        self.assertEqual(sorted(zones.GetBlock(k).GetNumberOfCells() for k in range(2)), [16, 64])

    def test_heat_passes_through_both_pairs(self):
        fixed = "{{ type fixedValue; value uniform {}; }}".format
        _foam.write_case("ring", source_of(ring()), {
            "system/controlDict": _foam.control(1),
            "system/fvSolution": "solvers { T { solver PCG; preconditioner DIC; tolerance 1e-13; "
                                 "relTol 0; } } SIMPLE {}",
            "constant/transportProperties": "DT 1;",
            "0/T": f"""dimensions [0 0 0 1 0 0 0]; internalField uniform 0; boundaryField {{
                hot {fixed(4)} cold {fixed(0)} "floor|roof" {{ type zeroGradient; }}
                cyclic {{ type cyclic; }} cyclicAMI {{ type cyclicAMI; }}
                symmetry {{ type symmetry; }} symmetryPlane {{ type symmetryPlane; }} }}"""})
        run_foam("laplacianFoam", "ring")
        centres = simple.CellCenters(Input=_foam.read_last("ring"))
        centres.UpdatePipeline(1)
        cells = centres.GetClientSideObject().GetOutput()
        x = vtk_to_numpy(cells.GetPoints().GetData())[:, 0]
        np.testing.assert_allclose(vtk_to_numpy(cells.GetPointData().GetArray("T")), (1 - x) % 4,
                                   atol=1e-6)

    def test_a_faulty_array_is_named(self):
        for name, values, words in (("PatchTypes", ["inlet"] * 6, 'the type "inlet"'),
                                    ("PatchGroups", ["a"], "PatchGroups has 1 entries"),
                                    ("InterfaceFaces", [(0, 1, 2)], "4 numbers in a row")):
            grid = named_block(2)
            add_array(grid.GetFieldData(), name, values)
            with support.messages() as text:
                simple.SaveData("faulty/case.foam", source_of(grid))
            self.assertIn(words, text())


class Filters(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        scene = simple.FunctionalScene(Text=TWO_BALLS)
        cls.balls = simple.CutCellMesher(Input=[scene], BaseCellSize=0.5, BoundaryLevel=1)
        cls.air = simple.CutCellMesher(Input=[scene], BaseCellSize=0.5, BoundaryLevel=1,
                                       Region="Outside")
        scene = simple.FunctionalScene(Text="bounds 0 0 0  4 4 1\nmaterial all = sphere(0,0,0, 9)")
        cls.slab = simple.CutCellMesher(Input=[scene], BaseCellSize=1, Bounds=(0, 4, 0, 4, 0, 1),
                                        BoundaryLevel=0, ExtraLevels=0)
        cls.sizes = patch_sizes(checked(cls.balls)[0])

    def expect(self, source, sizes):
        log, messages = checked(source)
        self.assertEqual((patch_sizes(log), messages), (sizes, ""))

    def test_threshold_and_connectivity(self):
        right = {"right": self.sizes["right"]}
        self.expect(threshold(self.balls, "Material", 2, 2), right)
        self.expect(simple.Connectivity(Input=self.balls), self.sizes)
        self.expect(simple.Connectivity(Input=self.balls, ExtractionMode="Extract Closest Point "
                                        "Region", ClosestPoint=(1, 0, 0)), right)

    def test_blocks(self):
        group = simple.GroupDatasets(Input=[threshold(self.balls, "Level", level, level)
                                            for level in (0, 1, 2, 3)])
        self.expect(group, self.sizes)
        self.expect(simple.MergeBlocks(Input=group), self.sizes)
        group = simple.GroupDatasets(Input=[self.air, self.balls], BlockNames=["air", "balls"])
        self.expect(simple.ExtractBlock(Input=group, Selectors=["/Root/balls"]), self.sizes)

    def test_a_clip_never_puts_a_name_on_the_wrong_face(self):
        for crinkle in 1, 0:
            clip = simple.Clip(Input=self.slab, Crinkleclip=crinkle)
            clip.ClipType.Origin = (2.5, 0, 0)
            with support.messages() as text:
                simple.SaveData("clip/case.foam", clip)
            self.assertEqual("exposedFaces" in text(), not crinkle)
            for patch in SIDES[:1] + SIDES[2:]:
                bounds = _foam.read_last("clip", f"patch/{patch}").GetDataInformation().GetBounds()
                axis = "xyz".index(patch[0])
                self.assertEqual(bounds[2 * axis], bounds[2 * axis + 1], patch)

    def test_an_interface_that_is_laid_bare_keeps_its_name(self):
        grid = vtkUnstructuredGrid()
        grid.DeepCopy(support.output_of(self.slab))
        x = np.array([grid.GetCell(cell).GetBounds()[0] for cell in range(16)])
        names = support.field_strings(grid, "PatchNames")
        name_patches(grid, [(name, "wall", "", -1) for name in names] +
                     [("near", "internal", "", -1), ("far", "internal", "", -1)])
        add_array(grid.GetCellData(), "X", x)
        add_array(grid.GetFieldData(), "InterfaceFaces", [
            (cell, 1 - side, len(names) + zone, side) for zone in (0, 1) for side in (0, 1)
            for cell in np.flatnonzero(x == 1 + zone + side)])
        self.expect(threshold(source_of(grid), "X", 1, 2), {
            "ymin": 2, "ymax": 2, "zmin": 8, "zmax": 8, "far": 4, "near": 4, "exposedFaces": 4})
        np.testing.assert_allclose(zone_area(), [4, 0, 0])


support.main()
