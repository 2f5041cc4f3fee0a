"""Surface Reader, Label Image Reader and Horizon Reader, on real files."""
import pathlib
import tarfile
import unittest

import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOImage import vtkMetaImageWriter, vtkNIFTIImageWriter

import support

DATA = support.SHARED / "data"
FLANGE = "/usr/share/doc/openfoam-examples/examples/resources/geometry/flange.stl.gz"


def read(reader, path, **options):
    return support.output_of(reader(FileName=str(path), **options))


def points_of(data):
    return vtk_to_numpy(data.GetPoints().GetData())


def labels_of(image):
    return vtk_to_numpy(image.GetPointData().GetScalars())


def corners_of(surface):
    triangles = vtk_to_numpy(surface.GetPolys().GetConnectivityArray()).reshape(-1, 3)
    return points_of(surface)[triangles]


def volume_below(horizon):
    a, b, c = corners_of(horizon).transpose(1, 0, 2)
    return np.sum(np.cross(b - a, c - a)[:, 2] * (a + b + c)[:, 2]) / 6


def unpacked_liver():
    with tarfile.open("/usr/share/doc/libcgal-demo/data.tar.gz") as archive:
        member = next(member for member in archive if member.name.endswith("liver.inr.gz"))
        pathlib.Path("liver.inr.gz").write_bytes(archive.extractfile(member).read())
    return "liver.inr.gz"


class Readers(unittest.TestCase):
    def test_a_gzipped_stl_keeps_its_solids(self):
        flange = read(simple.SurfaceReader, FLANGE)
        self.assertEqual(support.field_strings(flange, "PatchNames"),
                         ["patch1", "patch2", "patch3", "patch4"])
        self.assertEqual(set(support.cell_array(flange, "Patch")), {0, 1, 2, 3})

    def test_coordinates_are_doubles(self):
        path = pathlib.Path("dalle côté 東.obj")
        path.write_text("v 0.1 5900000.1 0\nv 1 5900000 0\nv 0 5900001 0\nf 1 2 3\n", "utf-16")
        self.assertEqual(list(points_of(read(simple.SurfaceReader, path))[0]), [0.1, 5900000.1, 0])

    def test_a_bad_file_is_one_error_and_an_empty_output(self):
        pathlib.Path("cut.gz").write_bytes(pathlib.Path(FLANGE).read_bytes()[:5000])
        for reader in simple.SurfaceReader, simple.LabelImageReader, simple.HorizonReader:
            for name, cause in ("cut.gz", "cut short"), ("absent", "No such file"):
                with support.messages() as text:
                    self.assertEqual(read(reader, name).GetNumberOfPoints(), 0)
                self.assertRegex(text(), f"{name}: .*{cause}")
                self.assertEqual(text().count("ERROR"), 1)

    def test_images_that_vtk_wrote(self):
        image = support.output_of(simple.Wavelet(WholeExtent=[0, 4, 0, 5, 0, 6]))
        image.SetSpacing(0.5, 2, 3)
        second = vtkNIFTIImageWriter()
        second.SetNIFTIVersion(2)
        for writer, name in ((vtkNIFTIImageWriter(), "a.nii.gz"), (vtkNIFTIImageWriter(), "b.hdr"),
                             (second, "c.nii"), (vtkMetaImageWriter(), "d.mhd"),
                             (vtkMetaImageWriter(), "e.mha")):
            writer.SetInputData(image)
            writer.SetFileName(name)
            writer.Write()
            copy = read(simple.LabelImageReader, name)
            np.testing.assert_array_equal(labels_of(copy), labels_of(image))
            self.assertEqual(copy.GetBounds(), image.GetBounds())

    def test_the_liver(self):
        liver = read(simple.LabelImageReader, unpacked_liver())
        self.assertEqual(liver.GetDimensions(), (438, 353, 165))
        np.testing.assert_allclose(liver.GetSpacing(), (0.617188, 0.617188, 1.33333))
        self.assertEqual(np.count_nonzero(np.bincount(labels_of(liver))), 5)


@support.needs_shared
class PublicData(unittest.TestCase):
    def test_closed_surfaces_have_their_volumes(self):
        for name, volume in {"bunny_closed.stl": 7.548527e-4, "spot.obj": 0.7182588,
                             "plate_holes.STL": 767362.1,
                             "two_objects_mixed_case_names.stl": 2}.items():
            surface = read(simple.SurfaceReader, DATA / "surfaces" / name)
            verdict = support.load_judge().surface(surface)
            self.assertEqual(verdict["faults"]["open_edges"], 0)
            self.assertAlmostEqual(verdict["volume"] / volume, 1, 6)

    def test_images_lie_in_world_space(self):
        tissue = read(simple.LabelImageReader, DATA / "images/Tissue_2mm.nii.gz")
        self.assertEqual(tissue.GetDirectionMatrix().GetElement(0, 0), -1)
        volumes = np.bincount(labels_of(tissue).astype(int)) * np.prod(tissue.GetSpacing())
        self.assertEqual(list(volumes[1:]), [476152, 734344, 616128])
        atlas = read(simple.LabelImageReader, DATA / "images/hncma-atlas.nrrd")
        self.assertEqual(atlas.GetPoint(1 + 2 * 256 + 3 * 256 ** 2), (-125, -127, 126))
        self.assertEqual(len(np.unique(labels_of(atlas))), 313)

    def test_drogon_layers_have_their_volumes(self):
        below = [volume_below(read(simple.HorizonReader, path))
                 for path in sorted(DATA.glob("geology/drogon_0*.gri"))]
        np.testing.assert_allclose(np.diff(below), [1.22535e9, 9.01778e8, 1.08880e9], 1e-4)

    def test_one_horizon_in_two_formats_is_in_one_place(self):
        zmap = points_of(read(simple.HorizonReader, DATA / "geology/topreek_nonrota.zmap"))
        irap = points_of(read(simple.HorizonReader, DATA / "geology/topreek_rota.fgr"))
        self.assertEqual((len(zmap), len(irap)), (209 * 205 - 14338, 451 * 554 - 71003))
        misses = [irap[np.argmin(np.sum((irap - node)[:, :2] ** 2, 1))] - node
                  for node in zmap[::999]]
        self.assertLess(np.median(np.abs(misses)[:, 2]), 1)

    def test_claudius_is_read_one_horizon_at_a_time(self):
        path = DATA / "geology/claudius.csv"
        with support.messages() as text:
            first = read(simple.HorizonReader, path)
        self.assertIn('"val" tells 4 horizons apart', text())
        self.assertEqual(first.GetNumberOfPoints(), 5268)
        self.assertEqual(read(simple.HorizonReader, path, Horizon="60").GetNumberOfPoints(), 5277)


support.main()
