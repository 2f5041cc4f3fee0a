"""How CutCellMesher scales with threads, levels and ranks, and how soon it aborts.
Each case runs in a process of its own, which this script starts with the case as arguments."""
import json
import pathlib
import re
import subprocess
import sys
import time
from typing import Any

import numpy as np
from paraview import servermanager, simple

from _mesher import cgal_file, cold_runs, loaded, seconds_of
from _snappy import without_mpi


def megabytes(name: str) -> float:
    return int(re.findall(name + r":\s+(\d+)",
                          pathlib.Path("/proc/self/status").read_text())[0]) / 1024


def measure(bunny: Any, level: int, runs: int) -> dict[str, float]:
    before = megabytes("VmRSS")
    mesh = simple.CutCellMesher(Input=[bunny], BoundaryLevel=level, ExtraLevels=0, MaxCells=10 ** 8)
    algorithm = mesh.GetClientSideObject()
    beats = []  # An abort is noticed at the next report of progress.
    algorithm.AddObserver("ProgressEvent", lambda *_: beats.append(time.perf_counter()))
    first = seconds_of(mesh)
    outputs = [algorithm.GetOutputDataObject(port) for port in (0, 1)]
    result = {
        "cells": outputs[0].GetNumberOfCells(), "peak": megabytes("VmHWM") - before,
        "output": sum(output.GetActualMemorySize() for output in outputs) / 1024,
        "silence": np.diff(beats).max()
    }
    for output in outputs:
        output.Initialize()
    simple.Delete(mesh)
    del mesh, algorithm
    more = cold_runs([bunny], runs - 1, BoundaryLevel=level, ExtraLevels=0)[0]
    start = time.perf_counter()
    np.ones(int(result["output"] * 2 ** 17))
    return {**result, "seconds": min([first, *more]), "floor": time.perf_counter() - start}


def in_process(*command: str) -> str:
    return subprocess.run(command, env=without_mpi(), check=True, text=True,
                          stdout=subprocess.PIPE).stdout


def case(level: int, runs: int, cores: str) -> Any:
    return json.loads(
        in_process("taskset", "-c", cores, "pvpython", __file__, str(level), str(runs)))


def share_out(bunny: Any) -> None:
    before = megabytes("VmRSS")
    mesh = simple.CutCellMesher(Input=[bunny], BoundaryLevel=5, ExtraLevels=0)
    start = time.perf_counter()
    mesh.UpdatePipeline()
    seconds = time.perf_counter() - start
    ranks = servermanager.ActiveConnection.GetNumberOfDataPartitions()
    cells = [mesh.GetRankDataInformation(rank).GetNumberOfCells() for rank in range(ranks)]
    print(f"{ranks} ranks: {sum(cells)} cells with ghosts in {seconds:.2f} s,",
          f"the most on one is {max(cells) / np.mean(cells):.2f} of its share,",
          f"and the first one's memory rose by {megabytes('VmHWM') - before:.0f} MB")


def main() -> None:
    bunny = loaded(simple.SurfaceReader(FileName=cgal_file("meshes/bunny00.off")))
    if sys.argv[1:]:
        share_out(bunny) if sys.argv[1] == "ranks" else print(
            json.dumps(measure(bunny, *map(int, sys.argv[1:]))))
        return
    results = {level: case(level, runs, "0,1") for level, runs in ((4, 7), (5, 3), (6, 3))}
    for level, result in results.items():
        print(
            "level {}: {cells} cells, {seconds:.3f} s, output {output:.0f} MB, peak {peak:.0f} MB, "
            "longest silence {silence:.2f} s, writing the output alone {floor:.3f} s".format(
                level, **result), flush=True)
    print(f"level 6 over level 4: {results[6]['cells'] / results[4]['cells']:.1f} times the cells, "
          f"{results[6]['seconds'] / results[4]['seconds']:.1f} times the time")
    print(f"two threads over one: {case(4, 7, '0')['seconds'] / results[4]['seconds']:.2f}")
    for ranks in "13":
        print(
            in_process("mpirun", "--allow-run-as-root", "--oversubscribe", "-np", ranks, "pvbatch",
                       __file__, "ranks"), end="")


main()
