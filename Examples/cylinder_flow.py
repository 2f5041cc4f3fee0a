"""Solves case 2D-1 of Schaefer and Turek (1996) with simpleFoam: plane flow at Re = 20 past a
cylinder in a channel. An argument is the BoundaryLevel."""
import sys

from paraview import simple

import _foam
from _picture import save, show

DIAMETER, HEIGHT, THICKNESS, MEAN_SPEED, DRAG = 0.1, 0.41, 0.01, 0.2, 5.58
PARABOLA = f"{6 * MEAN_SPEED / HEIGHT ** 2} * pos().y() * ({HEIGHT} - pos().y())"
FILES = {
    **_foam.laminar_flow(viscosity=0.001, steps=500, force_on="cylinder"),
    "0/U": f"""dimensions [0 1 -1 0 0 0 0]; internalField uniform ({MEAN_SPEED} 0 0);
        boundaryField {{ wall {{ type noSlip; }} empty {{ type empty; }}
                         xmax {{ type zeroGradient; }}
                         xmin {{ type exprFixedValue; value uniform (0 0 0);
                                 valueExpr "vector({PARABOLA}, 0, 0)"; }} }}""",
    "0/p": """dimensions [0 2 -2 0 0 0 0]; internalField uniform 0;
        boundaryField { ".*" { type zeroGradient; } empty { type empty; }
                        xmax { type fixedValue; value uniform 0; } }""",
}

level = int(sys.argv[1]) if sys.argv[1:] else 3
scene = simple.FunctionalScene(Text="material cylinder = cylinder(0.2,0.2,-1, 0.2,0.2,1, 0.05)")
mesh = simple.CutCellMesher(
    Input=[scene], Region="Outside", Bounds=(0, 2.2, 0, HEIGHT, 0, THICKNESS), EmptyAxis="Z",
    BaseCellSize=0.02, BoundaryLevel=level, DistanceLevels=(0.3, level - 2, 0.05, level - 1),
    CellsBetweenLevels=4, PatchTypes=["ym??", "wall"])
_foam.write_case("cylinder", mesh, FILES)
force = _foam.last_force(_foam.run("cylinder", "simpleFoam"))

drag = force / (0.5 * MEAN_SPEED ** 2 * DIAMETER * THICKNESS)
print(f"{mesh.GetDataInformation().GetNumberOfCells()} cells: drag coefficient {drag:.3f}, "
      f"{100 * (drag / DRAG - 1):+.2f} % from the published {DRAG}")
if abs(drag / DRAG - 1) > 0.01:
    raise RuntimeError("The drag is more than 1 % off.")

near = simple.Clip(Input=_foam.read_last("cylinder"), Crinkleclip=1)
near.ClipType.Origin = (0.6, 0, 0)
simple.ColorBy(show(near), ("CELLS", "U", "Magnitude"))
save("cylinder_flow.png", zoom=1.7)
