"""A sphere, a box and a cylinder, with each overlap its own material."""
from paraview import simple

import _picture

SCENE = """
s = sphere(-0.3,0,0, 0.7)
b = box(-0.2,-0.5,-0.55, 0.95,0.5,0.35)
c = cylinder(-0.1,0,-0.95, 0.35,0,0.95, 0.33)

# The earlier material wins, so the overlaps come first.
material all_three = intersection(s, b, c)
material sphere_box = intersection(s, b)
material sphere_cylinder = intersection(s, c)
material box_cylinder = intersection(b, c)
material only_sphere = s
material only_box = b
material only_cylinder = c
"""

mesh = simple.CutCellMesher(Input=[simple.FunctionalScene(Text=SCENE)], BaseCellSize=0.2)
_picture.show(_picture.cut_away(mesh, (0, -1, 0)), "Material")
_picture.save("materials_overlaps.png", eye=(0.45, -1, 0.4), zoom=1.2)
