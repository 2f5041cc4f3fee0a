#include "Text/Files.h"
#include "Testing/Unit/InputErrors.h"
#include "Testing/Unit/ScratchFolder.h"

#include <zlib.h>

namespace kerf
{

TEST(Files, UnpacksEveryMemberAndNoticesEveryCut)
{
  const ScratchFolder folder;
  const std::string path = folder / "часть 1.STL.gz";
  const std::string half(5000, 'a');
  for (int member = 0; member < 2; ++member)
  {
    gzFile file = gzopen(path.c_str(), "ab");
    gzputs(file, half.c_str());
    gzclose(file);
  }
  EXPECT_EQ(readBytes(path), half + half);
  EXPECT_EQ(formatExtension(path), ".stl");
  EXPECT_EQ(baseName(path), "часть 1");
  const std::string packed = readStoredBytes(path);
  EXPECT_THAT([&] { unpack(packed, "a", 9999); }, refusesWith("more than 9999"));
  for (std::size_t size = 0; size < packed.size() / 2; ++size)
  {
    EXPECT_THAT([&] { unpack(packed.substr(0, size), "a"); }, refusesWith("cut short"));
  }
}

TEST(Files, NamesWhyAFileCannotBeRead)
{
  const ScratchFolder folder;
  EXPECT_THAT([&] { readBytes(folder / "absent"); }, refusesWith("No such file"));
  EXPECT_THAT([&] { readBytes(folder / ""); }, refusesWith("a folder"));
}

TEST(AtomicFile, ReplacesOnCommitAndKeepsALink)
{
  const ScratchFolder folder;
  writeFile(folder / "a", "old");
  std::filesystem::create_symlink("a", folder / "link");
  AtomicFile file(folder / "link");
  file.print("{}", 0.1);
  EXPECT_EQ(readBytes(folder / "a"), "old");
  file.commit();
  EXPECT_EQ(readBytes(folder / "a"), "0.1");
  EXPECT_EQ(folder.entryCount(), 2);
}

TEST(AtomicFile, AFailedWriteLeavesTheOldFileAlone)
{
  const ScratchFolder folder;
  writeFile(folder / "a", "old");
  {
    const FileSizeLimit limit(100);
    EXPECT_THAT([&] { writeFile(folder / "a", std::string(200, 'x')); },
                refusesWith("cannot write"));
  }
  EXPECT_EQ(readBytes(folder / "a"), "old");
  EXPECT_EQ(folder.entryCount(), 1);
}

} // namespace kerf
