#include "Writers/Named/FileSet.h"

#include "Core/Error.h"

#include <deque>
#include <filesystem>

namespace kerf
{
namespace
{

namespace fs = std::filesystem;

/// A whole file under a hidden name.
struct FileDraft
{
  explicit FileDraft(const std::string& name)
    : target(fs::weakly_canonical(fs::absolute(name)))
    , path(temporaryBeside(target))
  {
  }
  FileDraft(const FileDraft&) = delete;
  FileDraft& operator=(const FileDraft&) = delete;
  ~FileDraft()
  {
    std::error_code ignored;
    fs::remove(path, ignored);
  }

  /// An error names the file that the user asked for.
  void fill(const std::string& name, const std::function<void(AtomicFile&)>& write) const
  {
    try
    {
      AtomicFile file(path);
      write(file);
      file.commit();
    }
    catch (const InputError& error)
    {
      const std::string_view message = error.what();
      if (!message.starts_with(path.native()))
      {
        throw;
      }
      throw InputError("{}{}", name, message.substr(path.native().size()));
    }
  }

  fs::path target;
  fs::path path;
};

} // namespace

void writeFileSet(const std::vector<FileOfSet>& files)
{
  try
  {
    std::deque<FileDraft> drafts;
    for (const auto& [path, write] : files)
    {
      const AtomicFile trial(path); // It refuses a target that cannot be replaced.
      drafts.emplace_back(path).fill(path, write);
    }
    for (const FileDraft& draft : drafts)
    {
      if (fs::exists(draft.target))
      {
        fs::permissions(draft.path, fs::status(draft.target).permissions());
      }
      fs::rename(draft.path, draft.target);
    }
  }
  catch (const fs::filesystem_error& error)
  {
    throw InputError("{}: cannot write the file: {}.", files[0].path, error.code().message());
  }
}

} // namespace kerf
