"""The six stages of the triangulator on a drilled ball. Patches are blue."""
from paraview import simple

import _picture

ball = simple.FunctionalScene(
    Text="material ball = difference(sphere(0,0,0, 1), cylinder(0,-2,-1, 0,2,1, 0.4))")
for place, stage in enumerate(["Points", "Quads", "Filled", "Refined", "Faired", "Final"]):
    surface = simple.FunctionalTriangulator(Input=ball, QuadtreeLevels=4, Stage=stage)
    display = _picture.show(surface, None if stage == "Points" else "IsPatch", stage != "Points")
    display.Position, display.PointSize = (2.2 * (place % 3), 0, -2.3 * (place // 3)), 3
_picture.save("stages.png", (0.1, -1, 0.2), zoom=1.55)
