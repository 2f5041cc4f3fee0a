"""The four Booleans of two slices, in an oblique plane."""
from typing import Any

from paraview import simple

import _picture

NORMAL = (0.1, 0.05, 1)


def section(solid: Any) -> Any:
    cut = simple.Slice(Input=solid)
    cut.SliceType.Origin, cut.SliceType.Normal = (0, 0, 0), NORMAL
    return cut


torus = simple.Superquadric(Size=1, Thickness=0.4, ThetaResolution=64, PhiResolution=16)
upright = simple.Transform(Input=torus)
upright.Transform.Rotate = (90, 0, 0)
ring = section(upright)
disc = section(simple.Sphere(Center=(0.7, 0, 0), Radius=0.7, ThetaResolution=48, PhiResolution=16))

for place, operation in enumerate(["Union", "Intersection", "Difference", "Xor"]):
    result = simple.PolygonBoolean(Input=ring, Clip=disc, Operation=operation)
    offset = (2.8 * (place % 2), -2.3 * (place // 2), 0)
    _picture.show(result, edges=False).Position = offset
    for outline in (ring, disc):
        lines = _picture.show(simple.PassArrays(Input=outline))
        lines.AmbientColor = lines.DiffuseColor = (0.1, 0.1, 0.15)
        lines.Position, lines.LineWidth = (*offset[:2], 0.01), 3
_picture.save("polygon_slices.png", zoom=1.45)
