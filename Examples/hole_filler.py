"""Cuts three holes in a ring, and fills them. The patches are blue."""
from paraview import simple

import _picture

scene = simple.FunctionalScene(Text="material ring = torus(0,0,0, 1,0.45)")
damaged = simple.FunctionalTriangulator(Input=scene)
for centre, radius in [((0, -1.2, 0.4), 0.42), ((1, 0, 0.45), 0.3), ((-0.6, 0.5, 0.4), 0.35)]:
    damaged = simple.Clip(Input=damaged, ClipType="Sphere", Invert=0, Crinkleclip=1)
    damaged.ClipType.Center, damaged.ClipType.Radius = centre, radius
damaged = simple.ExtractSurface(Input=damaged)

before = _picture.show(damaged)
before.AmbientColor = before.DiffuseColor = _picture.PALETTE[0]
before.BackfaceRepresentation = "Cull Backface"
_picture.show(simple.HoleFiller(Input=damaged), "IsPatch").Position = (3.1, 0, 0)
_picture.save("hole_filler.png", (0, -1, 1.2), zoom=1.5)
