#include "Bridge/Ranks.h"

#include "Bridge/JoinPieces.h"
#include "Core/Error.h"
#include "Core/Progress.h"

#include <vtkCharArray.h>
#include <vtkDoubleArray.h>
#include <vtkFieldData.h>
#include <vtkImageData.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkMatrix3x3.h>
#include <vtkMultiProcessController.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <algorithm>
#include <vector>

namespace kerf
{
namespace
{

constexpr int pieceTag = 0x4B52;
constexpr const char* imageFrameName = "KerfImageFrame";

vtkMultiProcessController& allRanks()
{
  return *vtkMultiProcessController::GetGlobalController();
}

std::string broadcastText(std::string text, int from)
{
  auto size = static_cast<vtkIdType>(text.size());
  allRanks().Broadcast(&size, 1, from);
  text.resize(size);
  allRanks().Broadcast(text.data(), size, from);
  return text;
}

/// VTK sends an image's origin and spacing rounded, and its direction not at all.
vtkSmartPointer<vtkDataObject> withFrameAsField(vtkImageData* image)
{
  vtkNew<vtkDoubleArray> frame;
  frame->SetName(imageFrameName);
  frame->SetNumberOfValues(15);
  image->GetOrigin(frame->GetPointer(0));
  image->GetSpacing(frame->GetPointer(3));
  std::copy_n(image->GetDirectionMatrix()->GetData(), 9, frame->GetPointer(6));
  auto copy = vtkSmartPointer<vtkImageData>::New();
  copy->ShallowCopy(image);
  copy->GetFieldData()->AddArray(frame);
  return copy;
}

void restoreFrame(vtkImageData* image)
{
  vtkFieldData* fields = image->GetFieldData();
  if (auto* frame = vtkDoubleArray::SafeDownCast(fields->GetArray(imageFrameName)))
  {
    image->SetOrigin(frame->GetPointer(0));
    image->SetSpacing(frame->GetPointer(3));
    image->SetDirectionMatrix(frame->GetPointer(6));
    fields->RemoveArray(imageFrameName);
  }
}

std::string marshalled(vtkDataObject* data)
{
  vtkNew<vtkCharArray> bytes;
  auto* image = vtkImageData::SafeDownCast(data);
  if (!vtkCommunicator::MarshalDataObject(image ? withFrameAsField(image).Get() : data, bytes))
  {
    throw InputError("A {} cannot be sent between ranks.", data->GetClassName());
  }
  return {bytes->GetPointer(0), static_cast<std::size_t>(bytes->GetNumberOfValues())};
}

vtkSmartPointer<vtkDataObject> unmarshalled(std::string& text)
{
  vtkNew<vtkCharArray> bytes;
  bytes->SetArray(text.data(), static_cast<vtkIdType>(text.size()), 1);
  auto data = vtkCommunicator::UnMarshalDataObject(bytes);
  if (auto* image = vtkImageData::SafeDownCast(data))
  {
    restoreFrame(image);
  }
  return data;
}

/// On rank 0, the texts of the other ranks that are not empty.
std::vector<std::string> collectTexts(const std::string& own)
{
  std::vector<vtkIdType> sizes(rankCount());
  const auto size = static_cast<vtkIdType>(own.size());
  allRanks().Gather(&size, sizes.data(), 1, 0);
  if (thisRank() != 0 && size > 0)
  {
    allRanks().Send(own.data(), size, 0, pieceTag);
  }
  std::vector<std::string> texts;
  for (int rank = 1; thisRank() == 0 && rank < rankCount(); ++rank)
  {
    if (sizes[rank] > 0)
    {
      allRanks().Receive(texts.emplace_back(sizes[rank], '\0').data(), sizes[rank], rank, pieceTag);
    }
  }
  return texts;
}

vtkSmartPointer<vtkDataObject> joinWithReceived(vtkDataObject* own, std::vector<std::string> texts)
{
  Pieces pieces = {own};
  // A source that knows nothing of pieces gives every rank the whole.
  const std::string ownText = hasContent(own) ? marshalled(own) : std::string();
  for (auto text = texts.begin(); text != texts.end(); ++text)
  {
    if (*text != ownText && std::find(texts.begin(), text, *text) == text)
    {
      pieces.push_back(unmarshalled(*text));
    }
  }
  return joinPieces(pieces);
}

} // namespace

int thisRank()
{
  return rankCount() > 1 ? allRanks().GetLocalProcessId() : 0;
}

int rankCount()
{
  return vtkMultiProcessController::GetGlobalController() ? allRanks().GetNumberOfProcesses() : 1;
}

bool requestOwnPiece(vtkInformation* request, vtkInformationVector* input)
{
  using Pipeline = vtkStreamingDemandDrivenPipeline;
  if (request->Has(Pipeline::REQUEST_UPDATE_EXTENT()) == 0)
  {
    return false;
  }
  vtkInformation* wanted = input->GetInformationObject(0);
  wanted->Set(Pipeline::UPDATE_PIECE_NUMBER(), thisRank());
  wanted->Set(Pipeline::UPDATE_NUMBER_OF_PIECES(), rankCount());
  wanted->Set(Pipeline::UPDATE_NUMBER_OF_GHOST_LEVELS(), 0);
  return true;
}

bool asksForFirstPiece(vtkInformationVector* outputs)
{
  return outputs->GetInformationObject(0)->Get(
           vtkStreamingDemandDrivenPipeline::UPDATE_PIECE_NUMBER()) == 0;
}

void agreeOnErrors(const std::function<void()>& body)
{
  if (rankCount() == 1)
  {
    return body();
  }
  // The least code wins: the first rank with an error, then an abort, then success.
  const int aborted = rankCount();
  int code = aborted + 1;
  std::string message;
  try
  {
    body();
  }
  catch (const Aborted&)
  {
    code = aborted;
  }
  catch (const std::exception& error)
  {
    code = thisRank();
    const bool memory = dynamic_cast<const std::bad_alloc*>(&error) != nullptr;
    message = memory ? fmt::format("Rank {} is out of memory.", code) : error.what();
  }
  int least = code;
  allRanks().AllReduce(&code, &least, 1, vtkCommunicator::MIN_OP);
  if (least < aborted)
  {
    message = broadcastText(message, least);
    if (thisRank() == 0)
    {
      throw InputError("{}", message);
    }
  }
  if (least <= aborted)
  {
    throw Aborted();
  }
}

bool onAnyRank(bool condition)
{
  const int own = condition ? 1 : 0;
  int any = own;
  if (rankCount() > 1)
  {
    allRanks().AllReduce(&own, &any, 1, vtkCommunicator::MAX_OP);
  }
  return any != 0;
}

std::string fromFirstRank(std::string text)
{
  return rankCount() == 1 ? std::move(text) : broadcastText(std::move(text), 0);
}

vtkSmartPointer<vtkDataObject> gatherToFirstRank(vtkDataObject* input)
{
  if (rankCount() == 1)
  {
    return input;
  }
  std::string own;
  agreeOnErrors([&] { own = thisRank() != 0 && hasContent(input) ? marshalled(input) : ""; });
  std::vector<std::string> texts = collectTexts(own);
  vtkSmartPointer<vtkDataObject> whole = thisRank() == 0 ? input : nullptr;
  agreeOnErrors([&] { whole = texts.empty() ? whole : joinWithReceived(input, std::move(texts)); });
  return whole;
}

vtkSmartPointer<vtkDataObject> gatherToAllRanks(vtkDataObject* input)
{
  const vtkSmartPointer<vtkDataObject> whole = gatherToFirstRank(input);
  std::string text;
  agreeOnErrors([&] { text = rankCount() > 1 && whole ? marshalled(whole) : ""; });
  text = fromFirstRank(std::move(text));
  return thisRank() == 0 || text.empty() ? whole : unmarshalled(text);
}

} // namespace kerf
