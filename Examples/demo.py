"""Meshes a pillow block of three materials, and saves the mesh and a cutaway picture."""
import pathlib
import time

from paraview import simple

from _picture import save, show

mesh = simple.CutCellMesher(Input=[simple.FunctionalScene()], BoundaryLevel=2)
start = time.perf_counter()
mesh.UpdatePipeline()
print(
    f"{mesh.GetDataInformation().GetNumberOfCells()} cells in {time.perf_counter() - start:.2f} s")
simple.SaveData("pillow_block.vtu", mesh, DataMode="Binary")

cutaway = simple.Clip(Input=mesh, ClipType="Box", Crinkleclip=1, Invert=0)
cutaway.ClipType.Position, cutaway.ClipType.Length = (0.02, -2, -0.2), (2, 2, 2)
show(cutaway, "Material")
save("pillow_block.png", eye=(0.75, -1, 0.55), zoom=1.22)
print(f"Saved pillow_block.vtu and pillow_block.png in {pathlib.Path.cwd()}")
