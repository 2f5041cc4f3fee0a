"""Kerf as part of ParaView: the real GUI, trace, state files and a client of pvserver."""
import json
import os
import pathlib
import re
import subprocess
import unittest
from xml.etree import ElementTree

from paraview import servermanager, simple, smtrace
from support import main

PANEL = ("propertiesDock/propertiesPanel/scrollArea/qt_scrollarea_viewport/"
         "scrollAreaWidgetContents/PropertiesFrame/ProxyPanel")
LEVEL = f"{PANEL}/BoundaryLevel/IntRangeWidget/LineEdit"
APPLY = ("propertiesDock/propertiesPanel/Accept", "activate", "")
WEDGE = """OFF
6 5 0
0 0 0\n2 0 0\n0 1 0\n0 0 1\n2 0 1\n0 1 1
3 0 2 1\n3 3 4 5\n4 0 1 4 3\n4 1 2 5 4\n4 2 0 3 5
"""
NOTE = """
import json
from paraview import servermanager, simple
mesher = simple.FindSource("CutCellMesher1")
mesh, shown = servermanager.Fetch(mesher), simple.GetRepresentations().values()
with open("notes.jsonl", "a") as notes:
    print(json.dumps({
        "volume": sum(memoryview(mesh.GetCellData().GetArray("Volume"))),
        "level": mesher.BoundaryLevel, "cells": mesh.GetNumberOfCells(),
        "bounds": list(mesher.Bounds),
        "shown": [[view.Input.Port, view.GetPropertyValue("Representation").GetData(),
                   view.ColorArrayName[1]] for view in shown
                  if view.Visibility and hasattr(view, "Input")]}), file=notes)
"""
TAKE_NOTE = ("pythonShellDock/pythonShell/consoleWidget", "executeCommand",
             "exec(open('note.py').read())")


def play(*events):
    """Plays events of widget, command and argument in the GUI, and returns the notes taken."""
    script = ElementTree.Element("pqevents")
    for widget, command, argument in events:
        ElementTree.SubElement(script, "pqevent", object=f"pqClientMainWindow/{widget}",
                               command=command, arguments=argument)
    ElementTree.ElementTree(script).write("events.xml")
    pathlib.Path("note.py").write_text(NOTE)
    notes = pathlib.Path("notes.jsonl")
    notes.write_text("")
    subprocess.run(["paraview", "--dr", "--test-script=events.xml", "--exit"], check=True,
                   timeout=240)
    return [json.loads(line) for line in notes.read_text().splitlines()]


class Gui(unittest.TestCase):
    def test_open_mesh_change_and_undo(self):
        pathlib.Path("wedge.off").write_text(WEDGE)
        first, finer, undone, halved = play(
            ("menubar/menu_View", "activate", "Python Shell"),
            ("menubar/menu_File", "activate", "actionFileOpen"),
            ("FileOpenDialog", "filesSelected", os.path.abspath("wedge.off")), APPLY,
            ("menubar/menuFilters/Kerf", "activate", "KerfCutCellMesher"),
            (LEVEL, "set_string", "0"), APPLY, TAKE_NOTE,
            (LEVEL, "set_string", "1"), APPLY, TAKE_NOTE,
            (LEVEL, "set_string", "0"), APPLY,
            ("menubar/menu_Edit", "activate", "actionEditUndo"), TAKE_NOTE,
            (f"{PANEL}/KerfBounds/FitInput", "activate", ""),
            (f"{PANEL}/KerfBounds/Bound5", "set_string", "0.5"), APPLY, TAKE_NOTE)

        self.assertEqual(first["shown"], [[0, "Surface With Edges", "Material"]])
        self.assertEqual([first["level"], first["bounds"]], [0, [0] * 6])
        self.assertEqual(finer["level"], 1)
        self.assertGreater(finer["cells"], 2 * first["cells"])
        self.assertAlmostEqual(finer["volume"], 1, delta=1e-3)
        self.assertEqual(undone, finer)
        self.assertEqual(halved["bounds"], [0, 2, 0, 1, 0, 0.5])
        self.assertAlmostEqual(halved["volume"], 0.5, delta=1e-3)


def half_ball():
    scene = simple.FunctionalScene(Text="r = 1\nmaterial ball = sphere(0,0,0, r)")
    return simple.CutCellMesher(Input=[scene], BoundaryLevel=0, Bounds=[-2, 2, -2, 2, 0, 2],
                                PatchLevels=["ball", "1"])


def volumes_of(mesher):
    return list(memoryview(servermanager.Fetch(mesher).GetCellData().GetArray("Volume")))


class Sessions(unittest.TestCase):
    def setUp(self):
        self.expected = volumes_of(half_ball())
        self.assertAlmostEqual(sum(self.expected), 2.094, delta=0.05)
        self.addCleanup(simple.ResetSession)

    def test_a_state_file_gives_the_same_mesh(self):
        simple.SaveState("ball.pvsm")
        simple.ResetSession()
        simple.LoadState("ball.pvsm")
        self.assertEqual(volumes_of(simple.FindSource("CutCellMesher1")), self.expected)

    def test_a_trace_gives_the_same_mesh(self):
        smtrace.start_trace()
        half_ball()
        trace = smtrace.stop_trace()
        simple.ResetSession()
        exec(trace, {})
        self.assertEqual(volumes_of(simple.GetActiveSource()), self.expected)

    def test_pvserver_gives_the_same_mesh(self):
        with subprocess.Popen(["pvserver", "--dr", "--server-port=0", "--hostname=localhost"],
                              stdout=subprocess.PIPE, text=True) as server:
            try:
                line = next(line for line in server.stdout if "Accepting" in line)
                simple.Connect("localhost", int(re.findall(r"\d+", line)[-1]))
                self.assertEqual(volumes_of(half_ball()), self.expected)
            finally:
                simple.Connect()
                server.kill()


main()
