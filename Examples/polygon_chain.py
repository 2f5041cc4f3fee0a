"""A gear made by a chain of Booleans, each fed with the last one's result, and saved as GeoJSON."""
import math
from typing import Any

from paraview import simple

import _picture


def discs(count: int, distance: float, radius: float, sides: int = 48) -> Any:
    """Equal discs on a circle about the origin."""
    disc = simple.Disk(InnerRadius=0, OuterRadius=radius, CircumferentialResolution=sides)
    copies = [simple.Transform(Input=disc) for _ in range(count)]
    for k, copy in enumerate(copies):
        angle = 2 * math.pi * k / count
        copy.Transform.Translate = (distance * math.cos(angle), distance * math.sin(angle), 0)
    return simple.GroupDatasets(Input=copies)


gear = discs(1, 0, 1, sides=144)
for operation, tool in [("Difference", discs(18, 1, 0.11)),
                        ("Difference", discs(5, 0.5, 0.24)),
                        ("Union", discs(1, 0, 0.36)),
                        ("Xor", discs(1, 0, 0.16, sides=6))]:
    gear = simple.PolygonBoolean(Input=gear, Clip=tool, Operation=operation)
simple.SaveData("gear.geojson", gear)

_picture.show(simple.PolygonReader(FileName="gear.geojson")).Position = (2.2, 0, 0)
contours = _picture.show(simple.PolygonBoolean(Input=gear, OutputAs="Contours"), "IsHole")
contours.LineWidth = 4
_picture.save("polygon_chain.png", zoom=1.6)
