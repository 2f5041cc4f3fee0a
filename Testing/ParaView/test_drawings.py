"""DXF files as people draw them, and what a map keeps when it is saved again."""
import itertools
import json
import math
import pathlib
import random
import struct
import subprocess
import unittest

import numpy as np
from paraview import simple

from foam_tools import add_array
from polygon_support import area_of, polydata, rectangle, source_of
from support import cell_array, field_strings, main, messages, output_of

# Arcs become steps of 4 degrees.
ROUND = math.sin(math.radians(4)) / math.radians(4)
BORE = 100 * math.pi * ROUND


def line(a, b, layer="0"):
    return [(0, "LINE"), (8, layer), *zip((10, 20, 30), a), *zip((11, 21, 31), b)]


def sides(corners, layer="0"):
    return [line(a, b, layer) for a, b in zip(corners, corners[1:] + corners[:1])]


def circle(layer="0", radius=10):
    return [(0, "CIRCLE"), (8, layer), (10, 50), (20, 25), (40, radius)]


def arc(centre, radius, start, end):
    return [(0, "ARC"), (8, "0"), *zip((10, 20, 40, 50, 51), (*centre, radius, start, end))]


def pairs_of(entities):
    return [(0, "SECTION"), (2, "ENTITIES"), *sum(entities, []), (0, "ENDSEC"), (0, "EOF")]


def as_text(entities):
    return "".join(f"{code}\n{value}\n" for code, value in pairs_of(entities)).encode()


def as_binary(entities, code_form):
    return b"AutoCAD Binary DXF\r\n\x1a\0" + b"".join(
        struct.pack(code_form, code) + (value.encode() + b"\0" if code < 10 else
                                        struct.pack("<d" if code < 60 else "<h", value))
        for code, value in pairs_of(entities))


def reader_of(name, content, **properties):
    pathlib.Path(name).write_bytes(content)
    return simple.PolygonReader(FileName=name, **properties)


def saved(source):
    simple.SaveData("saved.geojson", source)
    return json.loads(pathlib.Path("saved.geojson").read_bytes())


CORNERS = [(0, 0), (100, 0), (100, 50), (0, 50)]
PLATE = sides(CORNERS)


class Drawings(unittest.TestCase):
    def check(self, entities, area, warning="", **properties):
        with messages() as text:
            found = area_of(reader_of("a.dxf", as_text(entities), **properties))
        self.assertAlmostEqual(found, area, delta=area * 1e-4)
        self.assertEqual(text().count("Warning"), bool(warning), text())
        self.assertIn(warning, text())

    def test_what_is_drawn_twice_counts_once(self):
        self.check([*PLATE, PLATE[0], circle()], 5000 - BORE)
        self.check([*PLATE, *sides(CORNERS[::-1]), circle(), circle()], 5000 - BORE)
        self.check([line((0, 0), (70, 0)), line((30, 0), (100, 0)), *PLATE[1:]], 5000)
        self.check([*PLATE, line((0, 0.0001), (100.0001, 0))], 5000)
        self.check([*PLATE, circle(), circle(radius=10.001)], 5000 - BORE, "drawn twice")

    def test_stray_lines_are_left_out(self):
        self.check([*PLATE, line((0, 0), (100, 50))], 5000, "divide a region")
        self.check([*PLATE, line((100, 50), (130, 70))], 5000, "Open lines are left out")
        self.check([line((-5, 0), (100, 0)), *PLATE[1:]], 5000, "Open lines are left out")
        halves = [arc((50, 25), 10, 0, 180), arc((50, 25), 10, 180, 360)]
        for strays in [line((0, 25), (100, 25))], [line((0, 0), (40, 25))]:
            self.check([*PLATE, *halves, *strays], 5000 - BORE, "Open lines are left out")

    def test_ends_that_miss_are_joined(self):
        sector = [line((0, 0), (10, 0)), arc((0, 0), 10, 0, 50), line((6.4279, 7.6604), (0, 0))]
        self.check(sector, 50 * 13 * math.sin(math.radians(50 / 13)))
        self.check([line((0.06, 0), (100, 0)), *PLATE[1:]], 5000, "The widest is 0.06")
        self.check([line((2, 0), (100, 0)), *PLATE[1:], circle()], BORE, "Open lines")

    def test_shuffled_and_doubled_and_rounded_lines(self):
        for seed in range(60):
            dice = random.Random(seed)
            corners = [(r * math.cos(k / 2), r * math.sin(k / 2))
                       for k in range(12) for r in [dice.uniform(20, 50)]]
            area = sum(a[0] * b[1] - a[1] * b[0]
                       for a, b in zip(corners, corners[1:] + corners[:1])) / 2
            lines = [line(*(np.round(end, dice.choice([3, 4, 9]))
                            for end in dice.sample([corners[k - 1], corners[k]], 2)))
                     for k in range(12) for _ in range(dice.choice([1, 1, 2]))]
            with self.subTest(seed):
                self.check(dice.sample(lines, len(lines)), area)

    def test_layers(self):
        self.check([*PLATE, circle("HOLES")], 5000 - BORE)
        self.check([*PLATE, circle("Boss")], 5000 + BORE, "HoleLayers")
        self.check([*PLATE, circle("Boss")], 5000 + BORE, HoleLayers="none")
        self.check([*PLATE, circle("Boss")], 5000 - BORE, HoleLayers="boss")
        self.check([circle("b", 5), *PLATE, circle("a")], 5000 - 0.75 * BORE, HoleLayers="*")
        self.check([line(CORNERS[0], CORNERS[1], "Inlet"), *PLATE[1:]], 5000)

    def test_an_upright_drawing(self):
        wall = reader_of("a.dxf", as_text(sides([(x, 7, y) for x, y in CORNERS])))
        self.assertEqual(cell_array(output_of(simple.CellSize(Input=wall)), "Area").sum(), 5000)

    def test_every_way_to_store_a_drawing(self):
        entities = [*sides(CORNERS, "Düse"), circle("Düse", 10.1) + [(62, 3)]]
        clean = saved(reader_of("a.dxf", as_text(entities)))
        self.assertEqual(clean["features"][0]["properties"]["Layer"], "Düse")
        text = as_text(entities).decode()
        forms = [as_binary(entities, "<B"), as_binary(entities, "<H"), text.encode("utf-16"),
                 text.replace("\n", " \r\n").encode("cp1252"), text.encode("utf-8-sig")]
        for content, name in itertools.product(forms, ["a.dxf", "a.txt"]):
            self.assertEqual(saved(reader_of(name, content)), clean)
        out_of_step = text.replace("LINE\n8\n", "LINE\n", 1).encode()
        for content, cause in (forms[1][:-9], "cut short"), (out_of_step, "line 7: expected a"):
            with messages() as errors:
                area_of(reader_of("a.dxf", content))
            self.assertIn(cause, errors())


def feature(x, properties, **members):
    ring = [[x, 0], [x + 1, 0], [x + 1, 1], [x, 1], [x, 0]]
    return {"type": "Feature", **members, "properties": properties,
            "geometry": {"type": "Polygon", "coordinates": [ring]}}


def map_of(name, features):
    return reader_of(name, json.dumps({"type": "FeatureCollection", "features": features}).encode())


def shapefile(name, system):
    map_of("plain.geojson", [feature(0, {"a": 1})])
    subprocess.run(["ogr2ogr", "-overwrite", "-a_srs", system, name, "plain.geojson"], check=True)
    return simple.PolygonReader(FileName=name)


class Maps(unittest.TestCase):
    def test_properties_and_ids_keep_their_types(self):
        features = [
            feature(0, {"name": 'a "b"\\ Ø', "ok": True, "n": None, "big": 2 ** 53 + 1, "id": "x",
                        "tags": ["x", "y,}"], "o": {"k": 1}, "zip": "01234", "any": 1.5}, id=17),
            feature(2, {"name": None, "ok": False, "n": 3, "big": None, "tags": [], "o": {},
                        "zip": "", "any": "1.5", "day": "2020-01-02"}, id="b"),
            feature(4, {"ok": None, "any": False})]
        reader = map_of("a.geojson", features)
        kept = simple.PolygonBoolean(Input=reader, Operation="Union", KeepFeatures=1)
        for source in reader, kept:
            written = saved(source)["features"]
            for before, after in zip(features, written, strict=True):
                self.assertEqual(*(json.dumps([each.get("id"), each["properties"]], sort_keys=True)
                                   for each in (before, after)))

    def test_a_system_without_a_code_is_kept(self):
        custom = shapefile("custom.shp", "+proj=tmerc +lat_0=50 +lon_0=10.3 +ellps=GRS80")
        saved(custom)
        again = simple.PolygonReader(FileName="saved.geojson")
        self.assertIn("10.3", field_strings(output_of(again), "CoordinateSystem")[0])
        with messages() as text:
            self.assertEqual(area_of(simple.PolygonBoolean(Input=custom, Clip=again,
                                                           Operation="Union")), 1)
        self.assertEqual(text(), "")

    def test_mixed_systems_warn(self):
        utm, mercator = shapefile("utm.shp", "EPSG:32633"), shapefile("merc.shp", "EPSG:3857")
        with messages() as text:
            output_of(simple.PolygonBoolean(Input=utm, Clip=mercator))
        self.assertIn("EPSG:32633 and EPSG:3857", text())

    def test_ghost_cells_are_not_written(self):
        data = polydata([rectangle(x, 0, x + 1, 1) for x in (0, 2, 4)])
        add_array(data.GetCellData(), "vtkGhostType", np.array([1, 0, 32], np.uint8))
        add_array(data.GetCellData(), "number", [1, 2, 3])
        for source in source_of(data), simple.AppendDatasets(Input=source_of(data)):
            self.assertEqual([each["properties"] for each in saved(source)["features"]],
                             [{"number": 2}])


if __name__ == "__main__":
    main()
