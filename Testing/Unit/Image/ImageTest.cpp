#include "Readers/Image/Image.h"
#include "Testing/Unit/InputErrors.h"

#include <zlib.h>

#include <cstring>

namespace kerf
{
namespace
{

// One image of 3 x 2 x 1 voxels in every format: i runs along y, j along -x, and k along -z.
const std::vector<std::int16_t> sixLabels = {0, 1, 2, 300, -4, 5};

template <typename T>
std::string storedAs(const std::vector<T>& values, bool bigEndian = false)
{
  std::string bytes(reinterpret_cast<const char*>(values.data()), values.size() * sizeof(T));
  for (auto value = bytes.begin(); bigEndian && value != bytes.end(); value += sizeof(T))
  {
    std::reverse(value, value + sizeof(T));
  }
  return bytes;
}

std::string deflated(const std::string& bytes)
{
  std::string packed(compressBound(bytes.size()), '\0');
  uLongf size = packed.size();
  compress(reinterpret_cast<Bytef*>(packed.data()), &size,
           reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
  return packed.substr(0, size);
}

std::string niftiFile(bool sform, bool bigEndian, float slope = 0)
{
  std::string bytes(352, '\0');
  const auto put = [&](std::size_t at, const auto& values)
  {
    const std::string stored = storedAs(values, bigEndian);
    bytes.replace(at, stored.size(), stored);
  };
  put(0, std::vector{348});
  put(40, std::vector<std::int16_t>{4, 3, 2, 1, 1});
  put(70, std::vector<std::int16_t>{4, 16});
  put(76, std::vector<float>{-1, 2, 3, 4});
  put(108, std::vector<float>{352, slope, 1});
  put(252, std::vector<std::int16_t>{1, sform});
  put(256, std::vector<float>{0, 0, sform ? 0 : std::sqrt(0.5F), 10, 20, 30});
  put(280, std::vector<float>{0, -3, 0, 10, 2, 0, 0, 20, 0, 0, -4, 30});
  put(344, std::vector{'n', '+', '1'});
  return bytes + storedAs(sixLabels, bigEndian);
}

std::vector<std::string> imageFiles()
{
  const std::string nrrd =
    "NRRD0004\n# remark\ntype: short\ndimension: 3\nsizes: 3 2 1\nsizes:=a note\n"
    "space directions: (0,2,0) (-3, 0, 0) (0,0,-4)\nspace origin: (10,20,30)\n";
  const std::string meta =
    "NDims = 3\r\nDimSize = 3 2 1\r\nElementSpacing = 2 3 4\r\nOffset = 10 20 30\r\n"
    "TransformMatrix = 0 1 0 -1 0 0 0 0 -1\r\nElementType = MET_SHORT\r\n";
  return {niftiFile(true, false),
          niftiFile(false, true),
          nrrd + "encoding: raw\nendian: big\n\n" + storedAs(sixLabels, true),
          nrrd + "encoding: gzip\nbyte skip: 2\n\n" + deflated("--" + storedAs(sixLabels)),
          nrrd + "encoding: ascii\n\n0 1 2\n300 -4 5",
          nrrd + "encoding: raw\nline skip: 1\ndata file: my data.raw",
          meta + "CompressedData = True\r\nElementDataFile = LOCAL\r\n" +
            deflated(storedAs(sixLabels)),
          meta + "HeaderSize = -1\r\nElementDataFile = my data.raw"};
}

Image imageOf(std::string_view bytes)
{
  return parseImage(bytes, "image",
                    [](const std::string& name)
                    {
                      return name == "my data.raw" ? "title\n" + storedAs(sixLabels)
                                                   : throw InputError("image: no {}", name);
                    });
}

} // namespace

TEST(Image, EveryFormatGivesTheSameVoxelsInTheSamePlace)
{
  for (const std::string& bytes : imageFiles())
  {
    const Image image = imageOf(bytes);
    EXPECT_THAT(image.size, testing::ElementsAre(3, 2, 1));
    EXPECT_TRUE(std::ranges::equal(std::get<Buffer<std::int16_t>>(image.voxels), sixLabels));
    EXPECT_EQ(image.origin, Vec3(10, 20, 30));
    EXPECT_LT((image.steps - Eigen::Matrix3d{{0, -3, 0}, {2, 0, 0}, {0, 0, -4}}).norm(), 1e-6);
  }
}

TEST(Image, EveryCutIsAnError)
{
  for (const std::string& bytes : imageFiles())
  {
    for (std::size_t size = 0; size < bytes.size(); ++size)
    {
      EXPECT_THAT([&] { imageOf(bytes.substr(0, size)); }, refusesWith("image")) << size;
    }
  }
}

TEST(Image, NiftiValuesAreScaled)
{
  EXPECT_EQ(std::get<Buffer<double>>(imageOf(niftiFile(true, false, 2)).voxels)[3], 601);
}

TEST(Image, ScaledLabelsAreWholeAgain)
{
  const auto scaled = [](float slope, const std::vector<std::int16_t>& stored)
  {
    const std::string bytes = niftiFile(true, false, slope).substr(0, 352) + storedAs(stored);
    return std::get<Buffer<double>>(imageOf(bytes).voxels)[1] - 1;
  };
  EXPECT_EQ(scaled(1.0F / 255, {0, 255, 0, 0, 0, 0}), 1);
  EXPECT_EQ(scaled(7.0F / 255, {0, 109, 255, 0, 0, 0}), 3);
  EXPECT_NEAR(scaled(1.0F / 255, {0, 254, 128, 0, 0, 0}), 254.0 / 255, 1e-7);
  EXPECT_EQ(scaled(0.5, {0, 1, 2, 0, 0, 0}), 0.5);
}

TEST(Image, SegmentsHaveNamesAndTheSmallerWinsAnOverlap)
{
  const std::string head = "NRRD0004\ntype: uchar\nencoding: ascii\nSegment0_Name:=tumour\n"
                           "Segment1_Name:=left: liver\n";
  const std::string layered =
    "dimension: 4\nsizes: 2 4 1 1\nspace directions: none (1,0,0) (0,1,0) (0,0,1)\n";
  const std::string layers = "\n0 1  1 1  0 1  0 0";
  const std::string listed =
    "Segment0_Layer:=0\nSegment0_LabelValue:=1\nSegment1_Layer:=1\nSegment1_LabelValue:=1\n";
  const std::map<std::int32_t, std::string> names = {{1, "tumour"}, {2, "left: liver"}};
  const std::array files = {head + layered + listed + layers, head + layered + layers};
  for (const std::string& bytes : files)
  {
    const Image image = imageOf(bytes);
    EXPECT_THAT(image.size, testing::ElementsAre(4, 1, 1));
    EXPECT_TRUE(
      std::ranges::equal(std::get<Buffer<std::int32_t>>(image.voxels), std::array{2, 1, 2, 0}));
    EXPECT_EQ(image.labelNames, names);
    EXPECT_THAT(image.warnings,
                testing::ElementsAre(testing::HasSubstr(R"("tumour" takes 1 voxels from)")));
  }
  EXPECT_EQ(
    imageOf(head +
            "Segment0_LabelValue:=1\nSegment1_LabelValue:=2\ndimension: 3\nsizes: 2 1 1\n\n1 2")
      .labelNames,
    names);
  EXPECT_THAT([&] { imageOf(head + layered + listed + "\n0 1 1 1 0 7 0 0"); },
              refusesWith("no segment"));
  EXPECT_THAT([&] { imageOf("NRRD0004\ntype: uchar\nencoding: ascii\n" + layered + layers); },
              refusesWith("2 values for each voxel"));
}

TEST(Image, InrHasSpacingAndByteOrder)
{
  const Image image = imageOf("#INRIMAGE-4#{\nXDIM=3\nYDIM=2\nZDIM=1\nTYPE=signed "
                              "fixed\nPIXSIZE=16 bits\nCPU=sun\nVY=0.5\n\n\n##}\n" +
                              storedAs(sixLabels, true));
  EXPECT_TRUE(std::ranges::equal(std::get<Buffer<std::int16_t>>(image.voxels), sixLabels));
  EXPECT_EQ(image.steps.diagonal(), Vec3(1, 0.5, 1));
}

TEST(Image, RefusesWhatIsNotOneVolumeInSpace)
{
  const auto nrrd = [](const std::string& fields)
  {
    return [=]
    {
      imageOf("NRRD0004\ntype: uchar\nencoding: raw\ndimension: 3\nsizes: 1 1 1\n" + fields +
              "\n\n1");
    };
  };
  EXPECT_THAT(nrrd("sizes: 2000 2000 2000"), refusesWith("calls for 8000000000 bytes"));
  EXPECT_THAT(nrrd("sizes: 1e9 1e9 1e9"), refusesWith("limit"));
  EXPECT_THAT(nrrd("dimension: 4\nsizes: 1 1 1 2"), refusesWith("more than three axes"));
  EXPECT_THAT(nrrd("space directions: (1,0,0) (2,0,0) (0,0,1)"), refusesWith("do not place"));
  EXPECT_THAT(nrrd("encoding: bzip2"), refusesWith("\"encoding\" is \"bzip2\""));
}

} // namespace kerf
