"""Files as other programs write them, through Open, the readers' properties and the mesher."""
import pathlib
import unittest

from paraview import simple
from vtkmodules.vtkIOImage import vtkTIFFWriter

from support import field_strings, main, messages, output_of

POINTS = "".join(f"{i} {j} {460000 + 100 * i} {5930000 + 100 * j} {1500 + i + 2 * j}\n"
                 for j in range(3) for i in range(4))
GRID_BOUNDS = (460000, 460300, 5930000, 5930200, 1500, 1507)


def written(name, content):
    pathlib.Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return name


class Opening(unittest.TestCase):
    def test_the_content_chooses_among_the_readers_of_an_extension(self):
        photo = vtkTIFFWriter()
        photo.SetInputData(output_of(simple.Wavelet(WholeExtent=[0, 4, 0, 4, 0, 0])))
        photo.SetFileName("photo.tiff")
        photo.Write()
        for name, content, reader in [
                ("tecplot.dat", 'TITLE = "t"\nVARIABLES = "X", "Y", "P"\nZONE I=2, J=2, F=POINT\n'
                 "0 0 1\n1 0 2\n0 1 3\n1 1 4\n", "TecplotReader"),
                ("curve.dat", "VARIABLES = X, Y\nZONE I=2, J=2, F=POINT\n1 0\n0 1\n0 -1\n1 0\n",
                 "TecplotReader"),
                ("foil.dat", "foil\n1 0\n.5 .1\n0 0\n.5 -.1\n1 0\nA note\n", "KerfAirfoilReader"),
                ("top.dat", "@File_Version: 4\n#End_of_Horizon_ASCII_Header_\n" + POINTS + "EOB\n",
                 "KerfHorizonReader"),
                ("top.xyz", POINTS, "KerfHorizonReader"),
                ("face.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n", "KerfSurfaceReader"),
                ("line.obj", "v 0 0 0\nv 1 0 0\nl 1 2\n", "objreader"),
                ("photo.tiff", pathlib.Path("photo.tiff").read_bytes(), "TIFFSeriesReader")]:
            with self.subTest(name):
                opened = simple.OpenDataFile(written(name, content))
                self.assertEqual(opened.GetXMLName(), reader)
                opened.UpdatePipeline()
                self.assertGreater(opened.GetDataInformation().GetNumberOfPoints(), 0)


class Tables(unittest.TestCase):
    def test_a_horizon_reports_its_columns_and_takes_a_mark(self):
        reader = simple.HorizonReader(FileName=written("top.txt", POINTS))
        with messages() as text:
            self.assertEqual(output_of(reader).GetBounds(), GRID_BOUNDS)
        self.assertEqual(text(), "")
        self.assertEqual(field_strings(output_of(reader), "Columns"),
                         ["x: column 3", "y: column 4", "z: column 5"])
        reader.NoData = "1507"
        self.assertEqual(output_of(reader).GetNumberOfPoints(), 11)

    def test_a_boundary_follows_its_header_or_its_properties(self):
        reader = simple.GridBoundaryReader(FileName=written("a.xy", "y,x\n0,0\n0,4\n1,4\n1,0\n"))
        self.assertEqual(output_of(reader).GetBounds()[:4], (0, 4, 0, 1))
        reader.XColumn, reader.YColumn = "1", "x"
        self.assertEqual(output_of(reader).GetBounds()[:4], (0, 1, 0, 4))
        self.assertEqual(field_strings(output_of(reader), "Columns")[0], 'x: column 1 ("y")')


if __name__ == "__main__":
    main()
