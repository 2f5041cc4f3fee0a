"""Solves Euler flow around the NACA 0012 at Mach 0.8 and 1.25 degrees with SU2, on an O grid."""
import pathlib

from paraview import simple

import _su2
from _picture import save, show

airfoil = simple.AirfoilReader(FileName=str(pathlib.Path(__file__).parent / "grids/naca0012.dat"))
domain = simple.AirfoilDomain(Input=airfoil, Topology="O", FarField=50, SurfaceCells=128,
                              NormalCells=48, FirstCellHeight=4e-3, MinTailGap=0)
history = _su2.solve("airfoil", simple.OutputPort(simple.BlockGridGenerator(Input=domain), 1))

fall = history["rmsRho"].max() - history["rmsRho"][-1]
lift, drag = history["CL"][-1], history["CD"][-1]
print(f"The residual fell by {fall:.1f} orders in {len(history)} steps. "
      f"Lift coefficient {lift:.3f}, drag coefficient {drag:.4f}")
assert fall >= 6 and 0.32 < lift < 0.37

near = simple.Clip(Input=_su2.read_flow("airfoil"), ClipType="Box")
near.ClipType.Position, near.ClipType.Length = (-0.5, -0.6, -1), (2, 1.4, 2)
simple.ColorBy(show(near), ("POINTS", "Mach"))
save("su2_airfoil.png", zoom=2.1)
