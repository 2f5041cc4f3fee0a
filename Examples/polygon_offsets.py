"""A bracket and an open line, offset with each join, and clipped hatching."""
from typing import Any

from paraview import simple

import _picture


def path(*corners: float, closed: bool = False) -> Any:
    points = [value for x, y in zip(corners[::2], corners[1::2]) for value in (x, y, 0)]
    return simple.PolyLineSource(Points=points, Closed=closed)


bracket = path(0, 0, 5, 0, 4, 2, 2, 2, 2, 5, 0, 4, closed=True)
wire = path(4, 6, 5.5, 4, 6.5, 6)
hatching = path(*[value for k in range(-14, 15)
                  for y in ((-1, 6) if k % 2 else (6, -1)) for value in (0.4 * k + y, y)])

for place, join in enumerate(("Round", "Miter", "Bevel")):
    both = simple.GroupDatasets(Input=[bracket, wire])
    grown = simple.PolygonOffset(Input=both, Distance=0.6, Join=join)
    shrunk = simple.PolygonOffset(Input=bracket, Distance=-0.4, Join=join)
    hatched = simple.PolygonBoolean(Input=hatching, Clip=shrunk, Operation="Intersection",
                                    InputIsLines=True)
    _picture.show(grown, edges=False).Position = (9 * place, 0, -0.01)
    for lines in (both, hatched):
        display = _picture.show(lines)
        display.Position, display.LineWidth = (9 * place, 0, 0), 2
        display.AmbientColor = display.DiffuseColor = (1, 1, 1)
_picture.save("polygon_offsets.png", zoom=1.5)
