"""Solves laminar flow around a sphere at Re = 20 with simpleFoam, and compares its drag with the
standard correlation of Clift, Grace and Weber. An argument is the BoundaryLevel."""
import math
import sys

from paraview import simple

import _foam
from _picture import save, show

REYNOLDS = 20
FILES = {
    **_foam.laminar_flow(viscosity=1 / REYNOLDS, steps=150, force_on="ball"),
    "0/U": """dimensions [0 1 -1 0 0 0 0]; internalField uniform (1 0 0);
        boundaryField { ".*" { type slip; } ball { type noSlip; } xmax { type zeroGradient; }
                        xmin { type fixedValue; value uniform (1 0 0); } }""",
    "0/p": """dimensions [0 2 -2 0 0 0 0]; internalField uniform 0;
        boundaryField { ".*" { type zeroGradient; } xmax { type fixedValue; value uniform 0; } }""",
}

# The flow is symmetric, so a quarter of it will do.
level = int(sys.argv[1]) if sys.argv[1:] else 4
wake = simple.Box(XLength=4, YLength=2, ZLength=2, Center=(1, 0, 0))
mesh = simple.CutCellMesher(
    Input=[simple.FunctionalScene(Text="material ball = sphere(0,0,0, 0.5)")], Region="Outside",
    Bounds=(-8, 14, 0, 8, 0, 8), BaseCellSize=1, BoundaryLevel=level, RefinementRegions=[wake],
    RefinementLevel=level - 1)
_foam.write_case("sphere", mesh, FILES)

force = 4 * _foam.last_force(_foam.run("sphere", "simpleFoam"))
drag = force / (0.5 * math.pi / 4)
standard = 24 / REYNOLDS * (1 + 0.1315 * REYNOLDS ** (0.82 - 0.05 * math.log10(REYNOLDS)))
print(f"{mesh.GetDataInformation().GetNumberOfCells()} cells: drag coefficient {drag:.3f}, "
      f"{100 * (drag / standard - 1):+.1f} % from the standard {standard:.3f}")

near = simple.Clip(Input=_foam.read_last("sphere"), ClipType="Box", Crinkleclip=1)
near.ClipType.Position, near.ClipType.Length = (-1.9, -1, -1), (5.8, 2.9, 2.9)
simple.ColorBy(show(near), ("CELLS", "U", "Magnitude"))
save("sphere_flow.png", eye=(-0.25, -1, -0.35), zoom=1.9)
