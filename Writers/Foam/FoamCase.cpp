#include "Writers/Foam/FoamCase.h"

#include "Core/Error.h"
#include "Text/AtomicFile.h"

#include <fcntl.h>

#include <cstdio>

namespace kerf
{
namespace
{

namespace fs = std::filesystem;

constexpr std::string_view controlDict = R"(application     checkMesh;
startFrom       startTime;
startTime       0;
stopAt          endTime;
endTime         1;
deltaT          1;
writeControl    timeStep;
writeInterval   1;
writeFormat     binary;
writePrecision  12;
)";

constexpr std::string_view fvSchemes = R"(ddtSchemes           { default steadyState; }
gradSchemes          { default Gauss linear; }
divSchemes           { default none; }
laplacianSchemes     { default Gauss linear corrected; }
interpolationSchemes { default linear; }
snGradSchemes        { default corrected; }
)";

constexpr std::string_view fvSolution = "solvers {}\n";

/// Whether an entry of polyMesh describes the mesh, and so would be wrong for another.
bool belongsToMesh(const fs::path& entry)
{
  constexpr std::array names = {
    "points",        "faces",      "owner",      "neighbour",  "cells",
    "boundary",      "pointZones", "faceZones",  "cellZones",  "sets",
    "meshModifiers", "cellLevel",  "pointLevel", "level0Edge", "refinementHistory",
    "surfaceIndex",  "tetBasePtIs"};
  const fs::path name = entry.extension() == ".gz" ? entry.stem() : entry.filename();
  return std::ranges::find(names, name) != names.end();
}

/// A folder that is filled out of sight, and then takes the place of `target`.
class StagedFolder
{
public:
  explicit StagedFolder(const fs::path& target)
    : m_target(fs::weakly_canonical(target))
    , m_path(temporaryBeside(m_target))
  {
    fs::create_directory(m_path);
  }
  StagedFolder(const StagedFolder&) = delete;
  StagedFolder& operator=(const StagedFolder&) = delete;
  ~StagedFolder()
  {
    std::error_code ignored;
    fs::remove_all(m_path, ignored);
  }

  [[nodiscard]] const fs::path& path() const { return m_path; }

  void commit()
  {
    if (!fs::exists(m_target))
    {
      fs::rename(m_path, m_target);
      return;
    }
    keepOtherFiles();
    if (::renameat2(AT_FDCWD, m_path.c_str(), AT_FDCWD, m_target.c_str(), RENAME_EXCHANGE) != 0)
    {
      exchangeInSteps(); // NFS, for one, cannot do it at once.
    }
  }

private:
  void keepOtherFiles() const
  {
    for (const fs::path& entry : fs::directory_iterator(m_target))
    {
      if (!belongsToMesh(entry))
      {
        fs::copy(entry, m_path / entry.filename(),
                 fs::copy_options::recursive | fs::copy_options::copy_symlinks);
      }
    }
    fs::permissions(m_path, fs::status(m_target).permissions());
  }

  void exchangeInSteps()
  {
    const fs::path old = temporaryBeside(m_target);
    fs::rename(m_target, old);
    try
    {
      fs::rename(m_path, m_target);
    }
    catch (const fs::filesystem_error&)
    {
      fs::rename(old, m_target);
      throw;
    }
    m_path = old;
  }

  fs::path m_target;
  fs::path m_path;
};

void addIfMissing(const fs::path& path, std::string_view text)
{
  if (!fs::exists(fs::symlink_status(path)) && !fs::exists(fs::path(path) += ".gz"))
  {
    writeFile(path, text);
  }
}

void addSystemFiles(const fs::path& folder)
{
  fs::create_directories(folder);
  for (const auto& [name, body] : {std::pair("controlDict", controlDict),
                                   {"fvSchemes", fvSchemes},
                                   {"fvSolution", fvSolution}})
  {
    addIfMissing(folder / name, foamHeader("dictionary", name, FoamFormat::Ascii).append(body));
  }
}

} // namespace

void writeFoamCase(const std::string& foamFile, const PolyMesh& mesh, FoamFormat format,
                   Progress& progress)
{
  if (foamFile.empty())
  {
    throw InputError("No file is named. Set FileName.");
  }
  try
  {
    const fs::path folder = fs::absolute(foamFile).parent_path();
    fs::create_directories(folder / "constant");
    StagedFolder staged(folder / "constant" / "polyMesh");
    progress.stage(0.8, 1.0);
    writePolyMeshFiles(staged.path(), mesh, format, progress);
    addSystemFiles(folder / "system");
    addIfMissing(foamFile, "");
    staged.commit();
  }
  catch (const fs::filesystem_error& error)
  {
    throw InputError("{}: cannot write the case: {} ({}).", foamFile, error.code().message(),
                     error.path1().string());
  }
}

} // namespace kerf
