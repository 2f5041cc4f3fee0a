#pragma once

#include <vtkDataObject.h>
#include <vtkSmartPointer.h>

#include <functional>
#include <string>

class vtkInformation;
class vtkInformationVector;

// Helpers on the global controller. Without MPI there is one rank, and they cost nothing.
// Every rank must call a collective one, in the same order, even if its input is empty.
namespace kerf
{

int thisRank();
int rankCount();

/// Whether the request is for piece 0 of the first output. A reader that sets
/// CAN_HANDLE_PIECE_REQUEST leaves the other pieces empty.
bool asksForFirstPiece(vtkInformationVector* outputs);

/// For a writer: if `request` is for the update extent, asks `input` for this rank's piece.
/// Returns whether it was.
bool requestOwnPiece(vtkInformation* request, vtkInformationVector* input);

/// Collective. Runs `body`, which must not communicate, and throws on every rank if it threw on
/// any: rank 0 throws the first error, and the others Aborted, so `guarded` reports it once.
/// Wrap in it whatever can throw before a later collective call.
void agreeOnErrors(const std::function<void()>& body);

/// Collective. Whether `condition` holds on some rank.
bool onAnyRank(bool condition);

/// Collective. Rank 0's text, on every rank.
std::string fromFirstRank(std::string text);

/// Collective. The whole of an input, on rank 0; null on the other ranks.
///
/// The input is polydata, an unstructured grid, an image, a table, or blocks of these. It may be
/// in pieces, whole on one rank, or the same on all. Ghost cells are dropped, and pieces are joined
/// at equal points. Field data is the first piece's. The result may be `input` itself.
vtkSmartPointer<vtkDataObject> gatherToFirstRank(vtkDataObject* input);

/// Collective. The same, on every rank.
vtkSmartPointer<vtkDataObject> gatherToAllRanks(vtkDataObject* input);

template <typename Data>
vtkSmartPointer<Data> gatherToFirstRank(Data* input)
{
  return Data::SafeDownCast(gatherToFirstRank(static_cast<vtkDataObject*>(input)));
}

template <typename Data>
vtkSmartPointer<Data> gatherToAllRanks(Data* input)
{
  return Data::SafeDownCast(gatherToAllRanks(static_cast<vtkDataObject*>(input)));
}

} // namespace kerf
