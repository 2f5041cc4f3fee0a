#include "Readers/Gdal/GdalScope.h"

#include "Core/Error.h"
#include "Text/Words.h"

#include <cpl_http.h>
#include <gdal.h>

#include <mutex>
#include <utility>

namespace kerf::gis
{

GdalScope::GdalScope(std::string name)
  : m_name(std::move(name))
  , m_folder(fmt::format("/vsimem/kerf-{}", static_cast<const void*>(this)))
{
  static std::once_flag registered;
  std::call_once(registered, GDALAllRegister);

  const auto collect = [](CPLErr level, CPLErrorNum, const char* message)
  {
    if (level >= CE_Warning)
    {
      static_cast<GdalScope*>(CPLGetErrorHandlerUserData())->note(level >= CE_Failure, message);
    }
  };
  CPLPushErrorHandlerEx(collect, this);

  const auto refuse = [](const char* address, CSLConstList, GDALProgressFunc, void*,
                         CPLHTTPFetchWriteFunc, void*, void* data)
  {
    auto* scope = static_cast<GdalScope*>(data);
    scope->note(false, fmt::format("the link to {} is not followed.", excerpt(address)));
    scope->m_refusedLink = true;
    auto* result = static_cast<CPLHTTPResult*>(CPLCalloc(1, sizeof(CPLHTTPResult)));
    result->nStatus = 1; // A null result would pass the request on to the network.
    return result;
  };
  CPLHTTPPushFetchCallback(refuse, this);
}

GdalScope::~GdalScope()
{
  if (!m_heldBytes.empty())
  {
    VSIRmdirRecursive(m_folder.c_str());
  }
  CPLHTTPPopFetchCallback();
  CPLPopErrorHandler();
}

std::string GdalScope::hold(std::string bytes, const std::string& fileName)
{
  std::string& held = m_heldBytes.emplace_back(std::move(bytes));
  std::string path = m_folder + '/' + fileName;
  VSIFCloseL(
    VSIFileFromMemBuffer(path.c_str(), reinterpret_cast<GByte*>(held.data()), held.size(), FALSE));
  return path;
}

void GdalScope::note(bool isFailure, std::string message)
{
  constexpr std::size_t maxWarnings = 3;
  if (std::exchange(m_refusedLink, false) && isFailure)
  {
    return; // It only says that the link gave nothing.
  }
  for (auto at = message.find(m_folder); at != std::string::npos; at = message.find(m_folder))
  {
    message.erase(at, m_folder.size() + 1);
  }
  if (isFailure && m_failure.empty())
  {
    m_failure = std::move(message);
  }
  else if (!isFailure && m_warnings.size() < maxWarnings &&
           std::ranges::count(m_warnings, message) == 0)
  {
    m_warnings.push_back(std::move(message));
  }
}

void GdalScope::check() const
{
  if (!m_failure.empty())
  {
    throw InputError("{} is damaged or cut short: {}", m_name, m_failure);
  }
}

void GdalScope::passWarningsTo(Progress& progress) const
{
  for (const std::string& warning : m_warnings)
  {
    progress.warn(fmt::format("{}: {}", m_name, warning));
  }
}

} // namespace kerf::gis
