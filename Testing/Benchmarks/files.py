"""Reading surfaces beside ParaView's readers, and Mesh Report and the writer beside checkMesh."""
import os
import subprocess
import time
from typing import Any, Callable

from paraview import simple


def seconds(work: Callable[[], Any]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def read_time(reader: Callable[..., Any], **options: Any) -> float:
    return min(seconds(reader(**options).UpdatePipeline) for _ in range(3))


def compare_readers() -> None:
    sphere = simple.Sphere(ThetaResolution=1000, PhiResolution=502)
    simple.SaveData("binary.stl", sphere, FileType="Binary")
    simple.SaveData("text.stl", sphere, FileType="Ascii")
    simple.SaveData("text.obj", sphere)
    for name in "binary.stl", "text.stl", "text.obj":
        ours = read_time(simple.SurfaceReader, FileName=name)
        theirs = (read_time(simple.STLReader, FileNames=[name]) if name.endswith("stl")
                  else read_time(simple.WavefrontOBJReader, FileName=name))
        print(f"{name}, 1 million triangles: Surface Reader {ours:.2f} s, "
              f"ParaView's reader {theirs:.2f} s, ratio {theirs / ours:.1f}")


def compare_checks() -> None:
    mesh = simple.UnstructuredCellTypes(CellType="Hex", BlocksDimensions=(100, 100, 100))
    mesh.UpdatePipeline()
    report = seconds(simple.MeshReport(Input=mesh).UpdatePipeline)
    write = seconds(lambda: simple.SaveData("block/case.foam", mesh))
    environment = {"WM_PROJECT_DIR": "/usr/share/openfoam", **os.environ}
    check = seconds(lambda: subprocess.run(["checkMesh", "-case", "block"], env=environment,
                                           check=True, capture_output=True))
    print(f"1 million hexahedra: Mesh Report {report:.2f} s, writing the case {write:.2f} s, "
          f"checkMesh {check:.2f} s, ratio {check / report:.1f}")


compare_readers()
compare_checks()
