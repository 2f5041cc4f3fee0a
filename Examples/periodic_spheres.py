"""Solves creeping flow through an endless cubic pack of spheres with simpleFoam, on one
period with cyclic sides. The period starts anywhere, so its sides cut the sphere unevenly.
An argument is the BoundaryLevel."""
import math
import re
import sys

from paraview import simple

import _foam
from _picture import save, show

SOLID_SHARE = 0.216
DRAG = 7.442  # Over that of a lone sphere, at this share: Zick and Homsy (1982).
RADIUS = (3 * SOLID_SHARE / (4 * math.pi)) ** (1 / 3)
FLUX = """flux { type surfaceFieldValue; libs (fieldFunctionObjects); regionType patch; name xmax;
                 operation sum; fields (phi); writeFields no; log on; }"""
FILES = {
    **_foam.laminar_flow(viscosity=1, steps=80, force_on="spheres", functions=FLUX),
    "constant/fvOptions": """drive { type vectorSemiImplicitSource; selectionMode all;
        volumeMode specific; injectionRateSuSp { U ((1 0 0) 0); } }""",
    "0/U": """dimensions [0 1 -1 0 0 0 0]; internalField uniform (0 0 0);
        boundaryField { spheres { type noSlip; } cyclic { type cyclic; } }""",
    "0/p": """dimensions [0 2 -2 0 0 0 0]; internalField uniform 0;
        boundaryField { spheres { type zeroGradient; } cyclic { type cyclic; } }""",
}

scene = simple.FunctionalScene(Text=f"""bounds 0.13 0.21 0.08 1.13 1.21 1.08
    material spheres = repeat(sphere(0,0,0, {RADIUS}), 1,1,1)""")
mesh = simple.CutCellMesher(
    Input=[scene], Region="Outside", Bounds=(0.13, 1.13, 0.21, 1.21, 0.08, 1.08),
    Periodic=(1, 1, 1), BoundaryLevel=int(sys.argv[1]) if sys.argv[1:] else 1)
_foam.write_case("spheres", mesh, FILES)
log = _foam.run("spheres", "simpleFoam")

# A unit gradient of pressure over the unit cube is borne by its one sphere.
speed = float(re.findall(r"sum\(xmax\) of phi = (\S+)", log)[-1])
drag = 1 / (6 * math.pi * RADIUS * speed)
print(f"{mesh.GetDataInformation().GetNumberOfCells()} cells: drag {drag:.3f} times a lone",
      f"sphere's, {100 * (drag / DRAG - 1):+.1f} % from the published {DRAG}")

simple.ColorBy(show(_foam.read_last("spheres")), ("CELLS", "U", "Magnitude"))
save("periodic_spheres.png", eye=(1, 0.7, 0.5), zoom=1.05)
