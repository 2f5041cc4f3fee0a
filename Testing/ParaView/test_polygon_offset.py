import math
import unittest

import numpy as np
from paraview import simple

from polygon_support import Geos, area_of, cell_areas, polydata, rectangle, source_of, with_array
from support import SHARED, cell_array, main, messages, needs_shared, output_of


class Offsets(unittest.TestCase):
    def test_joins_distances_and_forms(self):
        square = source_of(polydata([rectangle(0, 0, 50, 50)]))
        disc = 32 * math.sin(math.pi / 32)
        self.assertAlmostEqual(area_of(simple.PolygonOffset(Input=square)), 2700 + disc, 9)
        for distance, join, area in [(0, "Round", 2500), (2, "Miter", 54 * 54),
                                     (2, "Bevel", 54 * 54 - 8), (-5, "Round", 1600)]:
            for form in ("Filled", "Contours"):
                result = simple.PolygonOffset(Input=square, Distance=distance, Join=join,
                                              OutputAs=form)
                self.assertAlmostEqual(area_of(result), area, 9)

    def test_a_tilted_slice_grows_in_its_own_plane(self):
        cut = simple.Slice(Input=simple.Box(ZLength=9))
        normal = np.array([0, 0.6, 0.8])
        cut.SliceType.Normal = normal
        grown = simple.PolygonOffset(Input=cut, Distance=0.5, Join="Miter")
        self.assertAlmostEqual(area_of(grown, normal), 2 * 2.25, 5)

    def test_lines_become_bands_with_their_arrays(self):
        roads = polydata([[(0, 0), (8, 0)], [(4, -2), (4, 2)]], "Lines")
        with_array(roads, "lanes", [4, 2])
        bands = simple.PolygonOffset(Input=source_of(roads), Distance=1, Ends="Flat")
        self.assertEqual(area_of(bands), 20)
        bands.InputIsLines, bands.KeepFeatures, bands.OutputAs = 1, 1, "Contours"
        self.assertEqual(list(cell_areas(output_of(bands))), [16, 8])
        self.assertEqual(list(cell_array(output_of(bands), "lanes")), [4, 2])

    def test_an_empty_result_is_explained(self):
        square = source_of(polydata([rectangle(0, 0, 1, 1)]))
        with messages() as text:
            self.assertEqual(area_of(simple.PolygonOffset(Input=square, Distance=-1)), 0)
        self.assertIn("Nothing is left", text())

    @needs_shared
    def test_land_has_the_area_of_geos(self):
        land = simple.PolygonReader(FileName=str(SHARED / "data/polygons/ne_50m_land.geojson"))
        geos = Geos()
        whole = geos.shape(output_of(simple.PolygonBoolean(Input=land, OutputAs="Contours")))
        for distance in (0.02, 0.1, 0.5, -0.02, -0.1, -0.5):
            result = output_of(simple.PolygonOffset(Input=land, Distance=distance,
                                                    OutputAs="Contours"))
            self.assertEqual(geos.verdict(result), "Valid Geometry")
            self.assertAlmostEqual(cell_areas(result).sum() / geos.buffered_area(whole, distance),
                                   1, delta=1e-4)


if __name__ == "__main__":
    main()
