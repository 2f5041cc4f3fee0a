"""checkMesh's verdict on real parts at BoundaryLevel=3 and otherwise default settings."""
import pathlib
import re
import shutil
from typing import Any

import numpy as np
from paraview import simple

from _mesher import cgal_file, packaged
from _snappy import foam

MODELS = """anchor armadillo bear bull camel cheese couplingdown cow dragknob elephant elk hand
            helmet homer joint knot1 oblong pinion rotor turbine""".split()


def verdict(name: str, part: Any, region: str) -> tuple[bool, float, float]:
    mesh = simple.CutCellMesher(Input=[part], BoundaryLevel=3, Region=region)
    shutil.rmtree("quality", ignore_errors=True)
    simple.SaveData("quality/case.foam", mesh)
    simple.Delete(mesh)
    log = foam(pathlib.Path("quality"), "checkMesh")
    angle, skewness = (float(re.findall(label + r" ([\d.]*\d)", log)[0])
                       for label in ("non-orthogonality Max:", "Max skewness ="))
    passed = "Mesh OK" in log and angle <= 70
    print(f"{name:13} {region:8} {'OK' if passed else 'FAILED':7}",
          f"non-orthogonality {angle:.1f}, skewness {skewness:.2f}", flush=True)
    return passed, angle, skewness


for path in (cgal_file("meshes/bunny00.off"), cgal_file("meshes/fandisk.off"),
             packaged("openfoam-examples", "geometry/flange.stl.gz")):
    for side in ("Inside", "Outside"):
        verdict(pathlib.Path(path).name.split(".")[0], simple.SurfaceReader(FileName=path), side)

results = []
for seed, model in enumerate(MODELS):
    turned = simple.Transform(Input=simple.SurfaceReader(FileName=cgal_file(f"meshes/{model}.off")))
    turned.Transform.Rotate = np.random.default_rng(seed).uniform(0, 360, 3)
    results += [verdict(model, turned, side) for side in ("Inside", "Outside")]
passes, angles, skews = zip(*results)
print(f"At random rotations {sum(passes)} of {len(passes)} pass.",
      f"The worst non-orthogonality is {max(angles):.1f}, and skewness {max(skews):.2f}.")
