"""Four moments of a morph. In the GUI, open scenes/morph.kerf and press Play."""
import pathlib

from paraview import simple

import _picture

scene = simple.SceneReader(FileName=str(pathlib.Path(__file__).parent / "scenes" / "morph.kerf"))
surface = simple.FunctionalTriangulator(Input=scene, QuadtreeLevels=5)
for place, time in enumerate([0, 0.4, 0.75, 1]):
    surface.UpdatePipeline(time)
    moment = simple.TrivialProducer()
    mesh = surface.GetClientSideObject().GetOutput().NewInstance()
    mesh.DeepCopy(surface.GetClientSideObject().GetOutput())
    moment.GetClientSideObject().SetOutput(mesh)
    _picture.show(moment).Position = (2.5 * (place % 2), 0, -2.6 * (place // 2))
_picture.save("morph.png", (0.2, -1, 0.7), zoom=1.4)
