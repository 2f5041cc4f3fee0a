"""Run by test_foam_writer.py in pvbatch: each rank writes its own folder."""
import os

from paraview import simple

SCENE = """material ball = sphere(0.31,0.1,0, 0.6)
material block = rotate(box(-0.7,-0.45,-0.35, 0.3,0.45,0.35), 1,2,3, 20)
material bead = sphere(-0.8,-0.8,-0.8, 0.15)"""

mesh = simple.CutCellMesher(Input=[simple.FunctionalScene(Text=SCENE)], Region="Both",
                            Bounds=(-1, 1) * 3, BaseCellSize=0.25, BoundaryLevel=1,
                            PatchTypes=["ball", "internal", "block", "baffle"])
simple.SaveData("parts/whole/case.foam", mesh)
simple.SaveData("parts/three/case.foam", mesh, CaseType="Decomposed")
os.makedirs("parts/stale/processor3")
simple.SaveData("parts/stale/case.foam", mesh, CaseType="Decomposed")
mesh.Periodic = (1, 0, 0)
simple.SaveData("parts/periodic/case.foam", mesh, CaseType="Decomposed")
