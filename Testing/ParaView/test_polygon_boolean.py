import json
import math
import os
import pathlib
import subprocess
import unittest

import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonDataModel import vtkMultiBlockDataSet

from polygon_support import (Geos, area_of, cell_areas, cells_of, polydata, rectangle, source_of,
                             with_array)
from support import SHARED, cell_array, main, messages, needs_shared, output_of

MAPS = SHARED / "data" / "polygons"


def shapes(*rings, **options):
    return source_of(polydata(rings, **options))


def slice_of(source, origin, normal):
    cut = simple.Slice(Input=source)
    cut.SliceType.Origin, cut.SliceType.Normal = origin, normal
    return cut


def point_values(source, name):
    """The values of a point array, by x and y."""
    data = output_of(source)
    places = map(tuple, vtk_to_numpy(data.GetPoints().GetData())[:, :2].tolist())
    return dict(zip(places, vtk_to_numpy(data.GetPointData().GetArray(name)).tolist()))


class PointArrays(unittest.TestCase):
    def test_linear_heights_are_exact_on_edges_and_within(self):
        shape = np.array([(0, 0), (6, 0), (6, 2), (3, 3), (5, 6), (0, 5)])
        for kind in ("Polys", "Loops"):
            ground = with_array(polydata([shape], kind), "height", shape @ [2.0, -3.0], "Point")
            for operation in ("Intersection", "Difference", "Union", "Xor"):
                result = simple.PolygonBoolean(Input=source_of(ground), Operation=operation,
                                               Clip=shapes(rectangle(1, 1, 5, 4)))
                for (x, y), height in point_values(result, "height").items():
                    np.testing.assert_allclose(
                        height, np.nan if (x, y) == (5, 4) else 2 * x - 3 * y, atol=1e-12)

    def test_each_operand_gives_its_own_edges_their_values(self):
        a, b = (source_of(with_array(polydata([rectangle(k, k, k + 4, k + 4)]), "tag",
                                     np.arange(4) + 10 * k, "Point")) for k in (0, 3))
        both = simple.PolygonBoolean(Input=a, Clip=b, Operation="Intersection")
        self.assertEqual(point_values(both, "tag"), {(3, 3): 30, (4, 3): 2, (4, 4): 2, (3, 4): 2})
        both.PassPointArrays = 0
        self.assertEqual(output_of(both).GetPointData().GetNumberOfArrays(), 0)

    def test_features_keep_their_own_values_where_they_meet(self):
        steps = with_array(polydata([rectangle(0, 0, 2, 2), rectangle(2, 0, 4, 2)]), "height",
                           [1.0] * 4 + [7.0] * 4, "Point")
        cut = output_of(simple.PolygonBoolean(Input=source_of(steps), Operation="Intersection",
                                              Clip=shapes(rectangle(1, 1, 3, 3)), KeepFeatures=1))
        self.assertEqual(list(vtk_to_numpy(cut.GetPointData().GetArray("height"))),
                         [1] * 4 + [7] * 4)


class Lines(unittest.TestCase):
    def test_parts_keep_their_cell_and_point_arrays(self):
        roads = polydata([[(9, 9), (9, 8)], [(-4, 1), (4, 1)], [(0, 3), (0, 2), (0, 1)]], "Lines")
        with_array(roads, "lanes", [1, 2, 3])
        with_array(roads, "height", [0.0, 0, 0, 8, 5, 6, 7], "Point")
        parts = simple.PolygonBoolean(Input=source_of(roads), Clip=shapes(rectangle(0, 0, 2, 2)),
                                      Operation="Intersection", InputIsLines=1)
        self.assertEqual([line[:, :2].tolist() for line in cells_of(output_of(parts))],
                         [[[0, 1], [2, 1]], [[0, 2], [0, 1]]])
        self.assertEqual(list(cell_array(output_of(parts), "lanes")), [2, 3])
        self.assertEqual(list(vtk_to_numpy(output_of(parts).GetPointData().GetArray("height"))),
                         [4, 6, 6, 7])
        parts.Operation = "Difference"
        self.assertEqual(list(cell_array(output_of(parts), "FeatureId")), [0, 1, 1, 2])


class Operations(unittest.TestCase):
    def test_each_operation_in_both_forms(self):
        a, b = shapes(rectangle(0, 0, 2, 2)), shapes(rectangle(1, 1, 4, 4), kind="Loops")
        for operation, area in dict(Union=12, Intersection=1, Difference=3, Xor=11).items():
            for form in ("Filled", "Contours"):
                result = simple.PolygonBoolean(Input=a, Clip=b, Operation=operation, OutputAs=form)
                self.assertEqual(area_of(result), area)
                self.assertEqual(area_of(simple.PolygonBoolean(Input=result)), area)
        result.Clip = None
        self.assertEqual(area_of(result), 4)

    def test_contours_are_closed_and_holes_marked(self):
        frame = shapes(rectangle(0, 0, 3, 3), rectangle(1, 1, 2, 2), kind="Loops")
        result = output_of(simple.PolygonBoolean(Input=frame, OutputAs="Contours"))
        self.assertEqual(list(cell_areas(result)), [9, -1])
        self.assertEqual(list(cell_array(result, "IsHole")), [0, 1])
        self.assertEqual(list(cell_array(result, "PolygonId")), [0, 0])
        for ring in cells_of(result):
            self.assertEqual(list(ring[0]), list(ring[-1]))

    def test_blocks_grids_and_strips(self):
        blocks = vtkMultiBlockDataSet()
        blocks.SetBlock(0, polydata([[(0, 0), (1, 0), (1, 1)]], "Lines"))
        blocks.SetBlock(2, polydata([[(0, 0), (0, 1), (1, 1)]], "Lines"))
        blocks.SetBlock(3, polydata([[(5, 0), (5, 1), (7, 0), (7, 1)]], "Strips"))
        self.assertEqual(area_of(simple.PolygonBoolean(Input=source_of(blocks))), 3)
        grid = simple.AppendDatasets(Input=[simple.Plane(XResolution=4, YResolution=4)])
        self.assertEqual(area_of(simple.PolygonBoolean(Input=grid)), 1)

    def test_oblique_slices_in_single_precision(self):
        normal = np.array([1, -2, 3]) / math.sqrt(14)
        along = np.array([2, 1, 0]) / math.sqrt(5)
        for centre in (np.zeros(3), np.array([300, -200, 100])):
            a, b = (slice_of(simple.Sphere(Center=centre + shift * along, Radius=1,
                                           ThetaResolution=200, PhiResolution=200), centre, normal)
                    for shift in (0, 1))
            lens = simple.PolygonBoolean(Input=a, Clip=b, Operation="Intersection")
            self.assertAlmostEqual(area_of(lens, normal), 2 * math.pi / 3 - math.sqrt(0.75), 2)
            rest = simple.PolygonBoolean(Input=a, Clip=lens, Operation="Difference")
            self.assertAlmostEqual(area_of(rest, normal) + area_of(lens, normal),
                                   area_of(simple.PolygonBoolean(Input=a), normal), 5)

    def test_slices_through_vertices_and_along_faces(self):
        for origin, normal, area in [((0, 0, 0), (1, 1, 0), math.sqrt(2)),
                                     ((0, 0, 0), (1, 1, 1), 0.75 * math.sqrt(3)),
                                     ((-0.5, 0, 0), (1, 0, 0), 1), ((0, 0.1, 0), (0, 1, 0), 1)]:
            result = simple.PolygonBoolean(Input=slice_of(simple.Box(), origin, normal))
            self.assertAlmostEqual(area_of(result, normal / np.linalg.norm(normal)), area, 6)

    def test_features_keep_their_arrays(self):
        parcels = polydata([rectangle(k, 0, k + 1, 2) for k in range(3)])
        parcels = with_array(parcels, "Tax", [1.5, 2.5, 3.5])
        parcels = source_of(with_array(parcels, "Zone", [7, 8, 7]))
        cut = simple.PolygonBoolean(Input=parcels, Clip=shapes(rectangle(1.5, 1, 9, 9)),
                                    KeepFeatures=1, OutputAs="Contours", Operation="Intersection")
        self.assertEqual(list(cell_areas(output_of(cut))), [0.5, 1])
        self.assertEqual(list(cell_array(output_of(cut), "Tax")), [2.5, 3.5])
        cut.Operation = "Union"
        self.assertEqual(list(cell_array(output_of(cut), "FeatureId")), [0, 1, 2, -1])
        np.testing.assert_equal(cell_array(output_of(cut), "Tax"), [1.5, 2.5, 3.5, np.nan])
        cut.FeatureArray = "Zone"
        self.assertEqual(list(cell_array(output_of(cut), "FeatureId")), [0, 0, 1, -1])

    def test_two_ranks_give_the_result_once(self):
        pathlib.Path("ranks.py").write_text(
            "from paraview.simple import *\n"
            "ring = Slice(Input=Sphere(Radius=1, ThetaResolution=12, PhiResolution=3))\n"
            "ring.SliceType.Origin, ring.SliceType.Normal = (0, 0, 0.5), (0, 0, 1)\n"
            "SaveData('ranks.geojson', PolygonBoolean(Input=ring))\n"
            "total = IntegrateVariables(Input=PolygonReader(FileName='ranks.geojson'))\n"
            "total.UpdatePipeline()\n"
            "print(f\"area {total.CellData['Area'].GetRange()[1]:.5f}\")\n")
        outside_mpi = {k: v for k, v in os.environ.items() if not k.startswith(("OMPI", "PMIX"))}
        printed = subprocess.check_output(
            ["mpirun", "--allow-run-as-root", "--oversubscribe", "-np", "2", "pvbatch", "ranks.py"],
            text=True, timeout=120, env=outside_mpi)
        self.assertIn("area 0.75000", printed)


class Errors(unittest.TestCase):
    def assert_refused(self, pattern, **properties):
        with messages() as text:
            self.assertEqual(output_of(simple.PolygonBoolean(**properties)).GetNumberOfCells(), 0)
        self.assertRegex(text(), pattern)
        self.assertEqual(text().count("ERROR"), 1)

    def test_different_planes(self):
        raised = [(x, y, 0.01) for x, y in rectangle(0, 0, 1, 1)]
        self.assert_refused(r"one plane.* point \d at \(", Input=shapes(rectangle(0, 0, 1, 1)),
                            Clip=shapes(raised))

    def test_an_open_chain(self):
        self.assert_refused(r"Clip: .*do not close.*\(0, 0, 0\)",
                            Input=shapes(rectangle(0, 0, 1, 1)),
                            Clip=shapes(rectangle(0, 0, 1, 1), kind="Lines"))

    def test_a_coordinate_that_is_not_finite(self):
        self.assert_refused(r"Input: point 2 .*nan", Input=shapes([(0, 0), (1, 0), (1, math.nan)]))

    def test_an_unknown_feature_array(self):
        self.assert_refused('no cell array "Owner"', Input=shapes(rectangle(0, 0, 1, 1)),
                            KeepFeatures=1, FeatureArray="Owner")


@needs_shared
class PublicData(unittest.TestCase):
    def test_the_cases_of_other_libraries(self):
        geos, a, b = Geos(), shapes(), shapes()
        boolean = simple.PolygonBoolean(Input=a, Clip=b)
        rules = dict(nonzero="NonZero", evenodd="EvenOdd", positive="Positive", negative="Negative")
        cases = [json.loads(line) for line in (MAPS / "cases.jsonl").read_text().splitlines()]
        self.assertEqual(len(cases), 1064)
        for case in cases:
            boolean.Operation, boolean.FillRule = case["op"].title(), rules[case["fill"]]
            for form, kind in [("Filled", "Polys"), ("Contours", "Loops")]:
                a.GetClientSideObject().SetOutput(polydata(case["a"], kind))
                b.GetClientSideObject().SetOutput(polydata(case["b"], kind))
                boolean.OutputAs = form
                self.assertAlmostEqual(area_of(boolean), case["area"], delta=case["tolerance"],
                                       msg=case["id"])
            self.assertEqual(geos.verdict(output_of(boolean)), "Valid Geometry", case["id"])

    def test_natural_earth(self):
        countries, land, lakes = (simple.PolygonReader(FileName=str(MAPS / f"ne_{name}.geojson"))
                                  for name in ("110m_admin_0_countries", "50m_land", "50m_lakes"))
        for area, properties in [(21496.991, dict(Input=countries)),
                                 (21289.931, dict(Input=land, Clip=lakes, Operation="Difference"))]:
            result = simple.PolygonBoolean(OutputAs="Contours", **properties)
            self.assertAlmostEqual(area_of(result) / area, 1, delta=1e-6)
            self.assertEqual(Geos().verdict(output_of(result)), "Valid Geometry")


if __name__ == "__main__":
    main()
