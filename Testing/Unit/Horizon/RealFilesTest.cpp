#include "Readers/Horizon/Horizon.h"
#include "Testing/Unit/InputErrors.h"
#include "Testing/Unit/ScratchFolder.h"

#include <gdal.h>

#include <random>

namespace kerf
{
namespace
{

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

/// A line for each of 4 x 3 nodes. The arguments are x, y, z, i, j and the row's number from 1.
std::string gridRows(const std::string& format)
{
  std::string text;
  for (int k = 0; k < 12; ++k)
  {
    const int i = k % 4;
    const int j = k / 4;
    text += fmt::format(fmt::runtime(format + '\n'), 460000 + 100 * i, 5930000 + 100 * j,
                        1500 + i + 2 * j, i + 1, j + 1, k + 1);
  }
  return text;
}

std::string replaced(std::string text, const std::string& from, const std::string& to)
{
  return text.replace(text.find(from), from.size(), to);
}

struct Reading
{
  Horizon horizon;
  std::vector<std::string> warnings;
};

Reading readingOf(const std::string& text, const HorizonOptions& options = {})
{
  Progress progress;
  return {parseHorizon(text, "a.dat", options, progress), progress.warnings()};
}

Reading readingOfFile(const std::string& path)
{
  Progress progress;
  return {readHorizon(path, {}, progress), progress.warnings()};
}

void expectGrid(const Reading& reading, std::size_t nodes = 12, std::size_t warnings = 0)
{
  EXPECT_THAT(reading.warnings, testing::SizeIs(warnings));
  EXPECT_EQ(reading.horizon.points.size(), nodes);
  for (const Vec3& p : reading.horizon.points)
  {
    EXPECT_TRUE(p.x() >= 460000 && p.x() <= 460300 && p.y() >= 5930000 && p.y() <= 5930200) << p;
    EXPECT_NEAR(p.z(), 1500 + (p.x() - 460000) / 100 + (p.y() - 5930000) / 50, 1e-9);
  }
}

const std::string northFirst = "1504 1505 1506 1507\n1502 1503 1504 1505\n1500 1501 1502 1503\n";
const std::string southFirst = "1500 1501 1502 1503\n1502 1503 1504 1505\n1504 1505 1506 1507\n";
const std::string esriHeader =
  "ncols 4\nnrows 3\nxllcenter 460000\nyllcenter 5930000\ncellsize 100\n";
const std::string grassHeader =
  "north: 5930250\nsouth: 5929950\neast: 460350\nwest: 459950\nrows: 3\ncols: 4\n";
const std::string gxfPlace =
  "#PTSEPARATION\n100\n#RWSEPARATION\n100\n#XORIGIN\n460000\n#YORIGIN\n5930000\n";
const std::string gxfHeader = "#POINTS\n4\n#ROWS\n3\n" + gxfPlace;
const std::string bilHeader = "BYTEORDER I\nLAYOUT BIL\nNROWS 3\nNCOLS 4\nNBITS 32\nPIXELTYPE "
                              "FLOAT\nULXMAP 460000\nULYMAP 5930200\nXDIM 100\nYDIM 100\n";

std::array<float, 12> rasterHeights()
{
  return {1504, 1505, 1506, 1507, 1502, 1503, 1504, 1505, 1500, 1501, 1502, 1503};
}

/// With `maskFlags`, the mask hides the first node.
void writeRaster(const std::string& path, const char* driver, int maskFlags = 0)
{
  GDALAllRegister();
  GDALDatasetH raster = GDALCreate(GDALGetDriverByName("MEM"), "", 4, 3, 1, GDT_Float32, nullptr);
  std::array<double, 6> affine = {459950, 100, 0, 5930250, 0, -100};
  GDALSetGeoTransform(raster, affine.data());
  const auto fill = [](GDALRasterBandH band, std::array<float, 12> values) {
    EXPECT_EQ(GDALRasterIO(band, GF_Write, 0, 0, 4, 3, values.data(), 4, 3, GDT_Float32, 0, 0), 0);
  };
  fill(GDALGetRasterBand(raster, 1), rasterHeights());
  if (maskFlags != 0)
  {
    GDALCreateDatasetMaskBand(raster, maskFlags);
    fill(GDALGetMaskBand(GDALGetRasterBand(raster, 1)),
         {0, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255});
  }
  GDALClose(GDALCreateCopy(GDALGetDriverByName(driver), path.c_str(), raster, 0, nullptr, nullptr,
                           nullptr));
  GDALClose(raster);
}

} // namespace

TEST(HorizonTable, ColumnsAreFoundWithoutAGuess)
{
  const std::vector<std::pair<std::string, std::string>> tables = {
    {"Northing_m,Easting_m,Elev_m\n", "{1},{0},{2}"},
    {"Well name  X  Y  Z  MD\n", "A-{5} {0} {1} {2} 1{2}"},
    {"Well name Y X MD Z\n", "A-{5} {1} {0} 1{2} {2}"},
    {"Picked in well  Y  X  Z\n", "Well {5}  {1}  {0}  {2}"},
    {"Y (m)  X (m)  Z (m below sea)\n", "{1} {0} {2}"},
    {"Y coord X coord Depth m\n", "{1} {0} {2}"},
    {"Survey 7\n# Columns: y, x, z\n", "{1} {0} {2}"},
    {"P,N,E,Z,D\n", "{5},{1},{0},{2},tree"},
    {"X (Northing);Y (Easting);H\n", "{1};{0};{2},0"},
    {"Hochwert\tRechtswert\tHöhe\n", "{1}\t{0}\t{2}"},
    {"\ty\tx\tnote\tz\n", "{5}\t{1}\t{0}\t\t{2}"},
    {"z_error,CDP_Y,CDP_X,X-line,Inline,TWT\n", "0.5,{1},{0},{3},{4},{2}"},
    {"Lat,Lon,UTM_N,UTM_E,zValue\n", "53.5,2.4,{1},{0},{2}"},
    {"\"y\" \"x\" \"z\"\n", "\"{5}\" {1} {0} {2}"},
    {"Depth map export\n", "{0} {1} {2}"},
    {"VERSION 1\nBEGIN HEADER\nY\nX\nFLOAT,Dip\nZ\nEND HEADER\n", "{1} {0} 3 {2}"},
    {"picks\n4\nporosity\ny\nx\nz\n", "0.2 {1} {0} {2}"},
    {"# Field: 1 y\n# Field: 2 x\n# Field: 3 z meters\n# End:\n", "{1} {0} {2}"},
    {"", "{3} {4} {0}.0 {1}.0 {2}.0"},
    {"", "{0} {1} {3} {4} {2}"},
    {"", "{0} {1} {2} {3} {4}"},
    {"", "{5},{0},{1},{2}"},
    {"", "INLINE :{4}000 XLINE :   {3}  {0}.0  {1}.0  {2}.0"}};
  for (const auto& [header, row] : tables)
  {
    SCOPED_TRACE(header + row);
    expectGrid(readingOf(header + gridRows(row)));
  }
}

TEST(HorizonTable, ColumnsAreReportedAndGuessesAreSaid)
{
  EXPECT_THAT(readingOf("Northing,Easting,Depth\n" + gridRows("{1},{0},{2}")).horizon.columns,
              ElementsAre(R"(x: column 2 ("Easting"))", R"(y: column 1 ("Northing"))",
                          R"(z: column 3 ("Depth"))"));
  for (const std::string header : {"", "x,y,top,base\n", "x,y,depth,twt\n", "x,y,z,z\n"})
  {
    const std::string text = header + gridRows("{0},{1},{2},1{2}");
    EXPECT_THAT(readingOf(text).warnings, ElementsAre(HasSubstr("is a guess"))) << header;
    expectGrid(readingOf(text, {"", "", {"1", "2", "3"}}));
  }
  EXPECT_THAT(readingOf("my own key Y X Z\n" + gridRows("A {1} {0} {2}")).warnings,
              ElementsAre(HasSubstr("is a guess")));
  EXPECT_THAT(readingOf("x_m,y_m,z_ft\n" + gridRows("{0},{1},{2}")).warnings,
              ElementsAre(HasSubstr("x is in m and z in ft")));
  EXPECT_THAT([] { readingOf(replaced(gridRows("W{5} {0} {1} {2}"), "W7", "W 7")); },
              refusesWith("line 7: this row has 5 values"));
}

TEST(HorizonTable, EndRowsAreNoPoints)
{
  const std::string rows = gridRows("{0} {1} {2}");
  expectGrid(readingOf(rows + "999.000000 999.000000 999.000000\n"));
  expectGrid(readingOf(replaced(rows, "1503\n", "1503\n999 999 999\n") + "EOD\n"));
  expectGrid(readingOf(replaced(rows, "1503\n", "1503\nNaN NaN NaN\n")));
  expectGrid(readingOf("well,x,y,z\n" + gridRows("W{5},{0},{1},{2}") + "W13,,,1490\n"), 12, 1);
}

TEST(HorizonTable, OpenWorksHorizonsAreToldApart)
{
  const auto section = [](const std::string& name, const std::string& row)
  {
    return "@File_Version: 4\n#Horizon_name______-> " + name +
           "\nPicked 14 08 2020\n#End_of_Horizon_ASCII_Header_\n" + gridRows(row) + "EOB\n";
  };
  const std::string base = section("Base", "{3} {4} {0} {1} {2}");
  expectGrid(readingOf(base));
  const std::string both = section("Top", "{3} {4} {0} {1} 7") + base;
  EXPECT_THAT(readingOf(both).warnings, ElementsAre(HasSubstr(R"("Top", "Base")")));
  expectGrid(readingOf(both, {"Base", "", {}}));
}

TEST(HorizonTable, MissingHeightsLeaveHoles)
{
  const std::string table = "x,y,z\n" + gridRows("{0},{1},{2}");
  for (const char* mark :
       {"", "NA", "#N/A", "null", "-9999", "-32768.0", "-999", "1e30", "-1.#IND"})
  {
    for (const char* height : {"1500", "1501", "1507"})
    {
      SCOPED_TRACE(fmt::format("{} for {}", mark, height));
      expectGrid(readingOf(replaced(table, height, mark)), 11);
    }
  }
  expectGrid(readingOf(replaced(table, "1501", "0"), {"", "", {}, "0"}), 11);
  EXPECT_EQ(readingOf(replaced(table, "1501", "-9999"), {"", "", {}, "none"}).horizon.points.size(),
            12);
}

TEST(HorizonTable, AMarkAmongTheHeightsIsAHeight)
{
  const Reading within = readingOf("0 0 -900\n1 0 -999\n0 1 -1100\n");
  EXPECT_EQ(within.horizon.points.size(), 3);
  EXPECT_THAT(within.warnings, IsEmpty());
  EXPECT_THAT(readingOf("0 0 -900\n1 0 -999\n0 1 -998\n").warnings,
              ElementsAre(HasSubstr("taken for a height")));
  EXPECT_THAT(readingOf("0 0 0\n1 0 3000\n0 1 5\n2 2 -999\n").warnings,
              ElementsAre(HasSubstr("taken for no data")));
}

TEST(HorizonTable, SeparatorsOfThousandsAreNotDecimalInSilence)
{
  EXPECT_THAT([] { readingOf("x,y,z\n" + gridRows("{0},{1},\"1,50{3}\"")); },
              refusesWith("may separate thousands"));
  for (const char* text : {"5 930 100;460 200;1 500\n", "x,y,z\n5 930 100,460 200,1 500\n",
                           "x\ty\tz\n5 930 100\t460 200\t1 500,5\n"})
  {
    EXPECT_THAT([&] { readingOf(text); }, refusesWith("blanks between their thousands")) << text;
  }
  for (const char* row : {"{0}\t{1}\t1,50{3}", "{0};{1};1.50{3}"})
  {
    EXPECT_THAT(readingOf(gridRows(row)).warnings, ElementsAre(HasSubstr("read as decimal")));
  }
}

TEST(HorizonTable, PicksInWellsAreToldApartUnderAnyName)
{
  for (const std::string column : {"Marker", "Grenze"})
  {
    std::mt19937 random(2);
    std::string text = "Well," + column + ",X,Y,Z\n";
    for (int well = 0; well < 12; ++well)
    {
      const double x = random() % 3000;
      const double y = random() % 3000;
      const double z = 1500 + x / 12 + 60 * std::sin(y / 500);
      text += fmt::format("W{0},Top,{1},{2},{3}\nW{0},Base,{4},{5},{6}\n", well, x, y, z, x + 6,
                          y + 3, z + 40);
    }
    const Reading reading = readingOf(text);
    EXPECT_EQ(reading.horizon.points.size(), 12);
    EXPECT_THAT(reading.warnings, ElementsAre(HasSubstr("tells 2 horizons apart")));
  }
}

TEST(HorizonGrid, EveryTextGridIsKnownByItsContent)
{
  std::string remarks;
  while (remarks.size() < 9000)
  {
    remarks += "! exported on 1 2 3\n";
  }
  const std::string columns = "1504 1502 1500\n1505 1503 1501\n1506 1504 1502\n1507 1505 1503\n";
  const std::vector<std::string> texts = {
    esriHeader + northFirst,
    grassHeader + northFirst,
    "DSAA\n4 3\n460000 460300\n5930000 5930200\n1500 1507\n" + southFirst,
    "FSASCI 0 1 COMPUTED 0 0.1E+31\nFSATTR 0 0\nFSLIMI 460000 460300 5930000 5930200 1500 "
    "1507\nFSNROW 3 4\nFSXINC 100 100\n->MSMODL: Surface of z1\n" +
      columns,
    remarks + gxfHeader + "#GRID\n" + southFirst,
    gxfHeader + "#SENSE\n-2\n#GRID\n" + northFirst,
    "#POINTS\n3\n#ROWS\n4\n" + gxfPlace + "#SENSE\n2\n#GRID\n" + columns,
    gxfHeader + "#TRANSFORM\n1, 1500\n#GTYPE\n1\n#GRID\n%&'(\n'()*\n\"&)*+,\n"};
  for (const std::string& text : texts)
  {
    SCOPED_TRACE(text.substr(text.starts_with(remarks) ? remarks.size() : 0));
    expectGrid(readingOf(text));
    expectGrid(readingOf(text.find("1507") == std::string::npos
                           ? replaced(text, ",\n", "!\n")
                           : std::string(text).replace(text.rfind("1507"), 4, "NA")),
               11);
    EXPECT_THAT([&] { readingOf(text.substr(0, text.size() - 6)); }, refusesWith("cut short"));
  }
}

TEST(HorizonGrid, TextRastersHaveKerfsNumbers)
{
  expectGrid(readingOf(esriHeader + replaced(northFirst, "1505", "1.505D+03")));
  expectGrid(readingOf(esriHeader + "NODATA_value −1\n" + replaced(northFirst, "1507", "−1,0")),
             11);
  expectGrid(readingOf(grassHeader + replaced(northFirst, "1504", "*")), 11);
  expectGrid(readingOf(grassHeader + "null: x\n" + replaced(northFirst, "1504", "x")), 11);
  EXPECT_THAT([] { readingOf(esriHeader + replaced(northFirst, "1503", "15O3")); },
              refusesWith("line 7: expected the height"));
  EXPECT_EQ(readingOf("north: 1:30S\nsouth: 2:30S\neast: 1E\nwest: 1W\nrows: 2\ncols: 2\n1 1 1 1\n")
              .horizon.points[0],
            Vec3(-0.5, -1.75, 1));
}

TEST(HorizonGrid, GxfTurnsAboutItsOrigin)
{
  Reading reading = readingOf(gxfHeader + "#ROTATION\n30\n#GRID\n" + southFirst);
  for (Vec3& point : reading.horizon.points)
  {
    const Vec2 origin(460000, 5930000);
    const Vec2 back = Eigen::Rotation2Dd(-M_PI / 6) * (point.head<2>() - origin);
    EXPECT_LT((back - back.array().round().matrix()).norm(), 1e-6);
    point.head<2>() = origin + back.array().round().matrix();
  }
  expectGrid(reading);
}

TEST(HorizonRaster, AHeaderDescribesOnlyItsOwnFile)
{
  const ScratchFolder folder;
  const auto heights = rasterHeights();
  const std::string raw(reinterpret_cast<const char*>(heights.data()), sizeof(heights));
  writeFile(folder / "dem.hdr", bilHeader);
  writeFile(folder / "dem.bil", raw);
  writeFile(folder / "dem.xyz", gridRows("{0} {1} {2}"));
  writeFile(folder / "dem.csv", "x,y,z\n" + gridRows("{0},{1},{2}"));
  for (const char* name : {"dem.bil", "dem.xyz", "dem.csv"})
  {
    expectGrid(readingOfFile(folder / name));
  }
  writeFile(folder / "dem.bil", raw.substr(0, 40));
  EXPECT_THAT([&] { readingOfFile(folder / "dem.bil"); }, refusesWith("cut short"));
}

TEST(HorizonRaster, FormatsFindTheirSideFiles)
{
  const ScratchFolder folder;
  for (const auto& [name, driver] : {std::pair("é 1.tif", "GTiff"),
                                     {"b.img", "HFA"},
                                     {"c.dat", "ENVI"},
                                     {"d.sdat", "SAGA"},
                                     {"e.rst", "RST"},
                                     {"f.nc", "netCDF"},
                                     {"g.grd", "GS7BG"},
                                     {"h.bt", "BT"},
                                     {"i.gpkg", "GPKG"}})
  {
    SCOPED_TRACE(name);
    writeRaster(folder / name, driver);
    expectGrid(readingOfFile(folder / name));
  }
}

TEST(HorizonRaster, NoNeighbourLeadsToAnotherFile)
{
  const ScratchFolder folder;
  writeRaster(folder / "masked.tif", "GTiff", GMF_PER_DATASET);
  ASSERT_TRUE(std::filesystem::exists(folder / "masked.tif.msk"));
  expectGrid(readingOfFile(folder / "masked.tif"), 11);

  // GDAL alone follows this link, and hides a node.
  writeRaster(folder / "dem.tif", "GTiff");
  writeFile(
    folder / "dem.tif.msk",
    R"(<VRTDataset rasterXSize="4" rasterYSize="3"><Metadata><MDI key="INTERNAL_MASK_FLAGS_1">)"
    R"(2</MDI></Metadata><VRTRasterBand dataType="Byte" band="1"><SimpleSource><SourceFilename>)" +
      folder / "masked.tif.msk" + "</SourceFilename></SimpleSource></VRTRasterBand></VRTDataset>");
  GDALDatasetH unguarded = GDALOpen((folder / "dem.tif").c_str(), GA_ReadOnly);
  EXPECT_EQ(GDALGetMaskFlags(GDALGetRasterBand(unguarded, 1)), GMF_PER_DATASET);
  GDALClose(unguarded);
  const Reading linked = readingOfFile(folder / "dem.tif");
  expectGrid(linked, 12, 1);
  EXPECT_THAT(linked.warnings, ElementsAre(HasSubstr("is no TIFF file")));

  std::filesystem::remove(folder / "dem.tif.msk");
  writeFile(folder / "dem.tif.aux.xml",
            R"(<PAMDataset><Metadata domain="OVERVIEWS"><MDI key="OVERVIEW_FILE">)" +
              folder / "masked.tif" + "</MDI></Metadata></PAMDataset>");
  EXPECT_THAT(readingOfFile(folder / "dem.tif").warnings, ElementsAre(HasSubstr("not followed")));
}

TEST(HorizonRaster, OtherProgramsFilesAreNotClaimed)
{
  const ScratchFolder folder;
  const auto claims = [&](const std::string& text)
  {
    writeFile(folder / "a.xyz", text);
    return holdsHorizon(folder / "a.xyz");
  };
  EXPECT_TRUE(claims(gridRows("{0} {1} {2}")));
  EXPECT_TRUE(claims(esriHeader + northFirst));
  EXPECT_FALSE(claims("12\nmolecule\n" + gridRows("C {0} {1} {2}")));
  EXPECT_FALSE(claims("VARIABLES = X, Y, P\nZONE I=4, J=3\n" + gridRows("{0} {1} {2}")));
  EXPECT_FALSE(claims("words\n"));
}

} // namespace kerf
