"""Files as other programs write them, through Open, the readers' properties and the mesher."""
import pathlib
import struct
import unittest

import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOImage import vtkTIFFWriter

from foam_tools import add_array, report_rows, source_of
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


def nifti_header(magic, slope=0.0):
    """For 12 x 10 x 8 bytes of 1 x 1 x 2 each, which lie at (100, 50, 10) in LPS."""
    header = bytearray(348)
    for form, at, values in [("i", 0, [348]), ("4h", 40, [3, 12, 10, 8]), ("2h", 70, [2, 8]),
                             ("4f", 76, [1, 1, 1, 2]), ("f", 112, [slope]), ("h", 254, [1]),
                             ("12f", 280, [-1, 0, 0, -100, 0, -1, 0, -50, 0, 0, 2, 10]),
                             ("4s", 344, [magic])]:
        struct.pack_into("<" + form, header, at, *values)
    return bytes(header)


def segmentation(name, voxels, values):
    is_layered = voxels.ndim == 4
    fields = "".join(f"Segment{k}_Name:={segment}\nSegment{k}_LabelValue:={values[k]}\n"
                     f"Segment{k}_Layer:={k * is_layered}\n"
                     for k, segment in enumerate(["liver", "tumour"]))
    header = (f"NRRD0005\ntype: uint8\ndimension: {voxels.ndim}\nspace: left-posterior-superior\n"
              f"sizes: {'2 ' * is_layered}12 10 8\nencoding: raw\nspace origin: (100,50,10)\n"
              f"space directions: {'none ' * is_layered}(1,0,0) (0,1,0) (0,0,2)\n{fields}\n")
    return written(name, header.encode() + voxels.tobytes())


def material_volumes(source):
    mesh = simple.CutCellMesher(Input=source, BaseCellSize=1, BoundaryLevel=1)
    rows = report_rows(output_of(simple.MeshReport(Input=mesh), 1))
    return {section.split("(")[1][:-1]: value for (section, name), value in rows.items()
            if name == "volume" and section.startswith("Material")}


class Images(unittest.TestCase):
    liver, tumour = np.zeros((2, 8, 10, 12), np.uint8)
    liver[2:6, 2:8, 2:10] = 1
    tumour[3:5, 3:6, 4:8] = 1

    def test_segments_name_the_materials(self):
        for name in (segmentation("flat.seg.nrrd", self.liver + self.tumour, [1, 2]),
                     segmentation("layers.seg.nrrd", np.stack([self.liver, self.tumour], -1),
                                  [1, 1])):
            with messages() as text:
                volumes = material_volumes(simple.OpenDataFile(name))
            self.assertEqual(list(volumes), ["liver", "tumour"])
            np.testing.assert_allclose(list(volumes.values()), [336, 48], rtol=0.05)
            self.assertEqual("takes 24 voxels" in text(), name.startswith("layers"))

    def test_one_scan_in_two_formats_can_be_put_in_one_place(self):
        nifti = written("scan.nii", nifti_header(b"n+1") + bytes(4) + self.liver.tobytes())
        nrrd = segmentation("scan.seg.nrrd", self.liver, [1, 2])
        for space, places in [("As In File", (-1, 1)), ("RAS", (-1, -1)), ("LPS", (1, 1))]:
            for name, sign in zip((nifti, nrrd), places):
                image = output_of(simple.LabelImageReader(FileName=name, Space=space))
                self.assertEqual(image.GetPoint(959), (sign * 111, sign * 59, 24))

    def test_a_scaled_mask_is_one_material(self):
        content = nifti_header(b"n+1", 1 / 255) + bytes(4) + (255 * self.liver).tobytes()
        volumes = material_volumes(simple.LabelImageReader(FileName=written("mask.nii", content)))
        np.testing.assert_allclose(list(volumes.values()), [384], rtol=0.02)

    def test_pairs_in_capitals_and_analyze(self):
        for header, data, magic in ("UP.HDR", "UP.IMG", b"ni1"), ("old.hdr", "old.img", b""):
            written(header, nifti_header(magic))
            written(data, self.liver.tobytes())
            for name in header, data:
                with messages() as text:
                    image = output_of(simple.LabelImageReader(FileName=name))
                self.assertEqual(image.GetDimensions(), (12, 10, 8))
                self.assertEqual(vtk_to_numpy(image.GetPointData().GetScalars()).sum(), 192)
                self.assertEqual("left from right" in text(), not magic)

    def test_an_image_of_vectors_is_left_to_paraview(self):
        name = written("field.nrrd", "NRRD0004\ntype: uchar\ndimension: 4\nsizes: 3 1 1 1\n"
                       "kinds: vector domain domain domain\nencoding: raw\n\nabc")
        self.assertEqual(simple.OpenDataFile(name).GetXMLName(), "NrrdReader")


TETRAHEDRON = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\ng {}\nf 1 3 2\ng {}\nf 1 2 4\nf 1 4 3\nf 2 3 4\n"


class Writing(unittest.TestCase):
    def test_no_patch_is_taken_for_a_header(self):
        name = written("odd.obj", TETRAHEDRON.format("FoamFile", "roof"))
        simple.SaveData("odd/case.foam", simple.CutCellMesher(Input=simple.OpenDataFile(name)))
        regions = simple.OpenFOAMReader(FileName="odd/case.foam").MeshRegions.Available
        self.assertLessEqual({"patch/FoamFile_", "patch/roof"}, set(regions))

    def test_ase_keeps_patches_and_skips_ghosts(self):
        name = written("tet.obj", TETRAHEDRON.format("floor", "roof"))
        surface = output_of(simple.SurfaceReader(FileName=name)).NewInstance()
        surface.DeepCopy(output_of(simple.GetActiveSource()))
        add_array(surface.GetCellData(), "vtkGhostType", np.array([0, 1, 0, 32], np.uint8))
        simple.SaveData("tet.ase", source_of(surface))
        again = output_of(simple.SurfaceReader(FileName="tet.ase"))
        self.assertEqual(field_strings(again, "PatchNames"), ["floor", "roof"])
        self.assertEqual(again.GetNumberOfCells(), 2)


if __name__ == "__main__":
    main()
