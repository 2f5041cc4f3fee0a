#include "Writers/Foam/FoamCase.h"

#include "Core/Error.h"
#include "Text/AtomicFile.h"

#include <fcntl.h>

#include <cstdio>
#include <fstream>
#include <regex>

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

fs::path folderOfRank(const fs::path& folder, int rank)
{
  return folder / fmt::format("processor{}", rank);
}

/// Sees to it that the rest of the case suits a run on so many ranks, or says what does not.
void fitCaseToRanks(const fs::path& folder, int ranks, Progress& progress)
{
  if (fs::exists(folderOfRank(folder, ranks)))
  {
    throw InputError("{} is left of a case for more than {} ranks. Remove the folders processor*, "
                     "or write to another case.",
                     folderOfRank(folder, ranks).string(), ranks);
  }
  const fs::path dictionary = folder / "system" / "decomposeParDict";
  addIfMissing(dictionary, foamHeader("dictionary", "decomposeParDict", FoamFormat::Ascii) +
                             fmt::format("numberOfSubdomains {};\nmethod scotch;\n", ranks));
  const std::regex entry(R"(^\s*numberOfSubdomains\s+(\d+)\s*;)");
  std::ifstream file(dictionary);
  std::smatch found;
  for (std::string line; std::getline(file, line);)
  {
    if (std::regex_search(line, found, entry) && found[1] != std::to_string(ranks))
    {
      progress.warn(fmt::format("The case is in {} parts. Set numberOfSubdomains to that in {}.",
                                ranks, dictionary.string()));
    }
  }
  if (fs::exists(folder / "constant" / "polyMesh" / "owner"))
  {
    progress.warn(
      "The case also has an older mesh in constant/polyMesh. reconstructParMesh replaces it.");
  }
}

void writeMeshOfCase(const std::string& foamFile, const PolyMesh& mesh, FoamFormat format,
                     Team& team, Progress& progress)
{
  if (foamFile.empty())
  {
    throw InputError("No file is named. Set FileName.");
  }
  try
  {
    const fs::path folder = fs::absolute(foamFile).parent_path();
    const fs::path constant =
      (mesh.rankCount > 0 ? folderOfRank(folder, mesh.rank) : folder) / "constant";
    fs::create_directories(constant);
    StagedFolder staged(constant / "polyMesh");
    progress.stage(0.8, 1.0);
    writePolyMeshFiles(staged.path(), mesh, format, progress);
    if (mesh.rank == 0)
    {
      addSystemFiles(folder / "system");
      addIfMissing(foamFile, "");
      mesh.rankCount > 0 ? fitCaseToRanks(folder, mesh.rankCount, progress) : void();
    }
    team.gather(std::vector<char>()); // It throws if another rank has failed.
    staged.commit();
  }
  catch (const fs::filesystem_error& error)
  {
    throw InputError("{}: cannot write the case: {} ({}).", foamFile, error.code().message(),
                     error.path1().string());
  }
}

} // namespace

void writeFoamCase(const std::string& foamFile, const PolyMesh& mesh, FoamFormat format,
                   Progress& progress)
{
  Team alone;
  writeMeshOfCase(foamFile, mesh, format, alone, progress);
}

void writeFoamCasePart(const std::string& foamFile, const PolyMesh& part, FoamFormat format,
                       Team& team, Progress& progress)
{
  writeMeshOfCase(foamFile, part, format, team, progress);
}

} // namespace kerf
