#include "CutCell/Cutting/Compaction.h"

#include "Core/Pages.h"
#include "CutCell/Cutting/PointNumbers.h"

#include <cstring>

namespace kerf::cutcell
{
namespace
{

struct KeptFaces
{
  Run<Face> faces;
  Run<Index> corners;
  std::span<Index> numbers;
};

/// It copies every face, and then steps over it or not, as a branch could not be predicted.
void listUsed(const PieceMesh& mesh, std::span<const Face> faces, KeptFaces& kept)
{
  constexpr Index copied = 8;
  kept.faces.clear();
  kept.corners.clear();
  Face* const out = kept.faces.add(faces.size());
  Index count = 0;
  for (std::size_t k = 0; k < faces.size(); ++k)
  {
    const Face& face = faces[k];
    const Index isUsed =
      static_cast<Index>(face.size > 0) &
      (static_cast<Index>(face.sides[0].isPiece()) | static_cast<Index>(face.sides[1].isPiece()));
    out[count] = face;
    out[count].firstCorner = kept.corners.count();
    kept.numbers[k] = count;
    count += isUsed;
    Index* const corners = kept.corners.add(std::size_t{isUsed} * face.size, copied);
    const Index* const given = mesh.corners.data() + face.firstCorner;
    face.size <= copied&& face.firstCorner + copied <= mesh.corners.size()
      ? std::memcpy(corners, given, copied * sizeof(Index))
      : std::memcpy(corners, given, sizeof(Index) * isUsed * face.size);
  }
  kept.faces.truncate(count);
}

template <typename T>
void shrink(Buffer<T>& buffer, std::size_t size)
{
  releasePages(buffer.begin() + size, buffer.end());
  buffer.truncate(size);
}

} // namespace

void dropUnusedParts(PieceMesh& mesh, Progress& progress)
{
  Buffer<Index> faceNumbers(mesh.faces.size());
  PointNumbers pointNumbers(mesh.points.size(), progress);
  Index faces = 0;
  Index corners = 0;
  // This is done in place. A block is stored only after those that it overwrites were read.
  produceInOrder<KeptFaces>(
    mesh.faces.size(), 2048, progress,
    [&](std::size_t begin, std::size_t end, KeptFaces& kept)
    {
      kept.numbers = {&faceNumbers[begin], end - begin};
      listUsed(mesh, {&mesh.faces[begin], end - begin}, kept);
      std::ranges::for_each(kept.corners, [&](Index point) { pointNumbers.mark(point); });
    },
    [&](KeptFaces& kept)
    {
      kept.faces.start = std::exchange(faces, faces + kept.faces.count());
      kept.corners.start = std::exchange(corners, corners + kept.corners.count());
    },
    [&](KeptFaces& kept)
    {
      std::ranges::for_each(kept.numbers, [&](Index& number) { number += kept.faces.start; });
      std::ranges::for_each(kept.faces,
                            [&](Face& face) { face.firstCorner += kept.corners.start; });
      kept.faces.copyTo(mesh.faces);
      kept.corners.copyTo(mesh.corners);
    });
  shrink(mesh.faces, faces);
  shrink(mesh.corners, corners);
  mesh.points = pointNumbers.compact(mesh.points, progress);
  forEach(corners, 65536, progress,
          [&](std::size_t k) { mesh.corners[k] = pointNumbers(mesh.corners[k]); });
  forEach(mesh.uses.size(), 65536, progress,
          [&](std::size_t k) {
            mesh.uses[k] = {faceNumbers[mesh.uses[k].face()], mesh.uses[k].side()};
          });
}

} // namespace kerf::cutcell
