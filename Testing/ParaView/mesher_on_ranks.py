"""Run by test_mesher.py in pvbatch: meshes a surface that comes in pieces, and a scene."""
from paraview import simple

ball = simple.Sphere(ThetaResolution=40, PhiResolution=40)
mesh = simple.CutCellMesher(Input=[ball, simple.Box(XLength=1.3, YLength=0.4, ZLength=0.4)],
                            Region="Both")
simple.SaveData("ranks/case.foam", mesh)
info = mesh.GetDataInformation()
print("global ids:",
      info.GetCellDataInformation().GetArrayInformation("GlobalCellIds").GetComponentRange(0))
mesh.MaxCells = 100
mesh.UpdatePipeline()
print("after the error:", mesh.GetDataInformation().GetNumberOfCells())
