"""The look that the examples' pictures share."""
from typing import Any, Optional, Sequence

from paraview import simple

PALETTE = [(0.80, 0.83, 0.87), (0.27, 0.52, 0.78), (0.95, 0.62, 0.24), (0.40, 0.71, 0.45),
           (0.84, 0.35, 0.35), (0.62, 0.49, 0.78), (0.93, 0.82, 0.35), (0.35, 0.74, 0.76)]


def show(source: Any, categories: Optional[str] = None, edges: bool = True) -> Any:
    """Shows `source`, coloured by the integer cell array `categories` if one is named."""
    display = simple.Show(source, simple.GetActiveViewOrCreate("RenderView"))
    display.SetRepresentationType("Surface With Edges" if edges else "Surface")
    display.EdgeColor = (0.12, 0.14, 0.2)
    display.Ambient, display.Diffuse = 0.25, 0.8
    display.AmbientColor = display.DiffuseColor = PALETTE[1]
    display.ColorArrayName = ("CELLS", "")
    if categories:
        simple.ColorBy(display, ("CELLS", categories))
        values = range(int(source.CellData[categories].GetRange()[1]) + 1)
        table = simple.GetColorTransferFunction(categories)
        table.InterpretValuesAsCategories = 1
        table.Annotations = [str(value) for value in values for _ in range(2)]
        table.IndexedColors = [part for value in values for part in PALETTE[value % len(PALETTE)]]
    return display


def cut_away(mesh: Any, side: Sequence[float]) -> Any:
    """The whole cells of `mesh` that are not beyond its middle in the direction `side`."""
    mesh.UpdatePipeline()
    ends = mesh.GetDataInformation().GetBounds()
    clip = simple.Clip(Input=mesh, Crinkleclip=1)
    clip.ClipType.Origin = [(low + high) / 2 - 0.001 * (high - low) * toward
                            for low, high, toward in zip(ends[::2], ends[1::2], side)]
    clip.ClipType.Normal = side
    return clip


def save(path: str, eye: Sequence[float] = (0, 0, 1), zoom: float = 1.3) -> None:
    """Saves what is shown as seen from the direction `eye`, and then hides it."""
    view = simple.GetActiveViewOrCreate("RenderView")
    view.ViewSize = (1000, 700)
    view.UseColorPaletteForBackground = 0
    view.Background = (1, 1, 1)
    view.OrientationAxesVisibility = 0
    simple.Render(view)
    view.CameraFocalPoint, view.CameraPosition = (0, 0, 0), eye
    view.CameraViewUp = (0, 0, 1) if any(eye[:2]) else (0, 1, 0)
    view.ResetCamera()
    view.GetActiveCamera().Dolly(zoom)
    simple.SaveScreenshot(path, view)
    simple.HideAll(view)
