import gzip
import http.server
import json
import math
import pathlib
import subprocess
import threading
import unittest

import numpy as np
from paraview import simple

from polygon_support import area_of, cell_areas, polydata, rectangle, source_of
from support import cell_array, field_strings, main, messages, output_of

SHELL = [[0.1, 0.1], [30.1, 0.1], [30.1, 30.1], [0.1, 30.1], [0.1, 0.1]]
HOLE = [[10.3, 10.3], [10.3, 20.3], [20.3, 20.3], [20.3, 10.3], [10.3, 10.3]]
ISLANDS = [[[[x, 0], [x + 1, 0], [x, 2], [x, 0]]] for x in (40, 50)]
MAP = {
    "type": "FeatureCollection",
    "crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::32633"}},
    "features": [
        {"type": "Feature", "properties": {"name": 'Łąka "\\1"', "count": 3, "depth": 2.0},
         "geometry": {"type": "Polygon", "coordinates": [SHELL, HOLE]}},
        {"type": "Feature", "properties": {"name": "Isles", "count": -4, "depth": None},
         "geometry": {"type": "MultiPolygon", "coordinates": ISLANDS}}]}
FRAME = "POLYGON ((0 0, 3 0, 3 3, 0 3, 0 0), (1 1, 2 1, 2 2, 1 2, 1 1))"


def reader_of(name, content, **properties):
    pathlib.Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return simple.PolygonReader(FileName=name, **properties)


def saved(source):
    simple.SaveData("saved.geojson", source)
    return json.loads(pathlib.Path("saved.geojson").read_bytes())


def dxf(*entities):
    pairs = [(0, "SECTION"), (2, "ENTITIES"), *sum(entities, []), (0, "ENDSEC"), (0, "EOF")]
    return "".join(f"{code}\n{value}\n" for code, value in pairs)


def dxf_line(a, b, layer):
    return [(0, "LINE"), (8, layer), (10, a[0]), (20, a[1]), (11, b[0]), (21, b[1])]


class Reading(unittest.TestCase):
    def test_holes_and_attributes_in_each_map_format(self):
        pathlib.Path("map.geojson").write_text(json.dumps(MAP))
        for name, options in [("map.gpkg", []), ("map.shp", ["-lco", "ENCODING=UTF-8"])]:
            subprocess.run(["ogr2ogr", "-overwrite", *options, name, "map.geojson"], check=True)
        for name in ("map.geojson", "map.gpkg", "map.shp"):
            reader = simple.PolygonReader(FileName=name)
            self.assertAlmostEqual(area_of(reader), 802, 10)
            self.assertGreater(cell_areas(output_of(reader)).min(), 0)
            reader.OutputAs = "Contours"
            data = output_of(reader)
            self.assertEqual(list(cell_array(data, "IsHole")), [0, 1, 0, 0])
            self.assertEqual(list(cell_array(data, "count")), [3, 3, -4, -4])
            np.testing.assert_equal(cell_array(data, "depth"), [2, 2, np.nan, np.nan])
            self.assertEqual(data.GetCellData().GetAbstractArray("name").GetValue(0), 'Łąka "\\1"')
            self.assertEqual(field_strings(data, "CoordinateSystem"), ["EPSG:32633"])

    def test_text_as_people_save_it(self):
        wkt = f'# Two\r\nSRID=4326;{FRAME.lower()};\r\n\r\n"POLYGON((5 0,6D0 0,\r\n5 2,5 0))"'
        for name, text, area in [("é ü.WKT", wkt, 9), ("é ü.geojson", json.dumps(MAP), 802)]:
            for encoding in ("utf-8-sig", "utf-16"):
                self.assertAlmostEqual(area_of(reader_of(name, text.encode(encoding))), area, 10)
            packed = gzip.compress(text.encode())
            self.assertAlmostEqual(area_of(reader_of(name + ".gz", packed)), area, 10)

    def test_a_drawing_is_chained_and_filled_by_layer(self):
        corners = rectangle(0, 0, 4, 4)
        sides = [dxf_line(corners[k], corners[k - 1], "Plate") for k in (0, 2, 1, 3)]
        bore = [(0, "CIRCLE"), (8, "Plate"), (10, 2), (20, 2), (40, 1)]
        axis = dxf_line((0, 0), (9, 9), "Axis")
        with messages() as text:
            area = area_of(reader_of("plate.dxf", dxf(*sides, bore, axis)))
        self.assertAlmostEqual(area, 16 - math.pi, delta=0.004)
        self.assertRegex(text(), "Warning.*\n.*Open lines are left out")

    def test_invalid_polygons_are_their_shell_less_their_holes(self):
        shell = "(0 0, 4 0, 4 4, 0 4, 0 0)"
        for rings, area in [(f"({shell}, (3 1, 6 1, 6 3, 3 3, 3 1))", 14),
                            (f"({shell}, (1 1,3 1,3 2,1 2,1 1), (2 1,2 3,3 3,3 1,2 1))", 13),
                            (f"({shell}, (5 1, 6 1, 6 2, 5 1)), ((5 0, 7 0, 7 3, 5 3, 5 0))", 22),
                            ("((0 0, 2 2, 2 0, 0 2, 0 0))", 2)]:
            with self.subTest(rings), messages() as text:
                self.assertEqual(area_of(reader_of("bad.wkt", f"MULTIPOLYGON ({rings})")), area)
                self.assertIn("1 of 1 features have an invalid polygon", text())
        with messages() as text:
            self.assertEqual(area_of(reader_of("good.wkt", FRAME)), 8)
        self.assertEqual(text(), "")

    def test_heights_stay(self):
        ring = [[0, 0, 5], [4, 0, 9], [4, 4, 1], [0, 4, 7], [0, 0, 5]]
        draped = {"type": "Polygon", "coordinates": [ring]}
        written = saved(reader_of("z.geojson", json.dumps(draped)))
        self.assertEqual(written["features"][0]["geometry"], draped)

    def test_bad_files_get_one_error(self):
        for name, content, cause in [
                ("cut.geojson", json.dumps(MAP)[:-60], "cut short"),
                ("cut.wkt", FRAME + "\n" + FRAME[:-9], "line 2"),
                ("typo.wkt", FRAME.replace("3 3", "3 3x"), "line 1"),
                ("deep.wkt", "GEOMETRYCOLLECTION(" * 100000, "line 1"),
                ("huge.wkt", FRAME.replace("3 3", "3 1e999"), "line 1|finite"),
                ("cut.dxf", dxf(dxf_line((0, 0), (1, 1), "A"))[:-22], "cut short"),
                ("empty.shp", "", "empty.shp"), ("map.kml", "", "must end in")]:
            with self.subTest(name), messages() as text:
                self.assertEqual(output_of(reader_of(name, content)).GetNumberOfCells(), 0)
                self.assertRegex(text(), cause)
                self.assertEqual(text().count("ERROR"), 1)

    def test_nothing_is_fetched(self):
        requests = []

        class Recorder(http.server.BaseHTTPRequestHandler):
            def do_GET(self):
                requests.append(self.path)
                self.send_error(404)
            do_HEAD = do_GET

        with http.server.HTTPServer(("127.0.0.1", 0), Recorder) as server, messages() as text:
            threading.Thread(target=server.serve_forever, daemon=True).start()
            address = f"http://127.0.0.1:{server.server_port}"
            linked = dict(MAP, crs={"type": "link", "properties": {"href": address + "/crs"}})
            self.assertAlmostEqual(area_of(reader_of("link.geojson", json.dumps(linked))), 802, 10)
            for name in (address + "/a.geojson", f"/vsicurl/{address}/a.shp"):
                self.assertEqual(area_of(simple.PolygonReader(FileName=name)), 0)
            server.shutdown()
        self.assertEqual(requests, [])
        self.assertIn("is not followed", text())
        self.assertEqual(text().count("ERROR"), 2)


class Writing(unittest.TestCase):
    def test_a_map_comes_back_bit_for_bit(self):
        for form in ("Filled", "Contours"):
            self.assertEqual(saved(reader_of("in.geojson", json.dumps(MAP), OutputAs=form)), MAP)

    def test_a_clipped_map_keeps_its_holes_and_attributes(self):
        cut = simple.PolygonBoolean(Input=reader_of("in.geojson", json.dumps(MAP)), KeepFeatures=1,
                                    Clip=source_of(polydata([rectangle(5, 0, 45, 25)])),
                                    Operation="Intersection")
        written = saved(cut)
        self.assertEqual(written["crs"], MAP["crs"])
        self.assertEqual([feature["properties"] for feature in written["features"]],
                         [feature["properties"] for feature in MAP["features"]])
        self.assertEqual([len(f["geometry"]["coordinates"]) for f in written["features"]], [2, 1])

    def test_a_failure_leaves_the_old_file(self):
        pathlib.Path("old.geojson").write_text("old")
        with messages() as text:
            simple.SaveData("old.geojson", simple.Line())
        self.assertIn("do not close", text())
        self.assertEqual(pathlib.Path("old.geojson").read_text(), "old")


if __name__ == "__main__":
    main()
