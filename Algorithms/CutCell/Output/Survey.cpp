#include "CutCell/Output/Survey.h"

#include "Core/Parallel.h"
#include "CutCell/Conditioning/Regions.h"

#include <numbers>

namespace kerf::cutcell
{
namespace
{

void surveyCell(const JudgedMesh& mesh, Index cell, Digest& faces, WorstQuality& quality)
{
  quality.aspectRatio = std::max<double>(quality.aspectRatio, mesh.cellStates[cell].aspectRatio);
  const Digest first = cell < mesh.digests.size() ? mesh.digests[cell] : Digest{0.0};
  if (mesh.isSettled(cell))
  {
    faces.add({first.leastCosine, first.mostSkewness, 0.0F, 0.0F});
    return;
  }
  // A face that has no measures has not changed, so it is no worse than the digest says.
  const bool mayBeWorst =
    first.leastCosine < faces.leastCosine || first.mostSkewness > faces.mostSkewness;
  for (const FaceUse use : mesh.usesOf(cell))
  {
    const Index face = use.face();
    const Grade& grade = mesh.faceStates[face].grade;
    if (grade.isMeasured() || mayBeWorst)
    {
      faces.add(grade.isMeasured() ? grade : mesh.gradeOf(face, mesh.geometryOf(face)));
    }
    quality.foldedFaces +=
      grade.penalty >= Judge::failure && mesh.ownerOf(face) == cell && mesh.isFolded(face) ? 1 : 0;
  }
}

} // namespace

void WorstQuality::add(const WorstQuality& other)
{
  nonOrthogonality = std::max(nonOrthogonality, other.nonOrthogonality);
  skewness = std::max(skewness, other.skewness);
  aspectRatio = std::max(aspectRatio, other.aspectRatio);
  foldedFaces += other.foldedFaces;
}

std::vector<Cube> failingLeavesOf(const JudgedMesh& mesh, const Partition& partition, int rank,
                                  Progress& progress)
{
  const auto addIfFailing = [&](Index cell, std::vector<Cube>& found)
  {
    if (!mesh.isSettled(cell) && mesh.worstPenaltyOf(cell) >= Judge::failure &&
        !mesh.usesOf(cell).empty() && partition.ownerOf(mesh.pieces[cell].origin) == rank)
    {
      found.push_back(mesh.leafOf(cell));
    }
  };
  return gather<Cube>(mesh.pieces.size(), 8192, progress, addIfFailing);
}

Survey surveyCells(const JudgedMesh& mesh, std::span<const Cube> unresolved,
                   const Partition& partition, Team& team, Progress& progress)
{
  const auto isOwn = [&, rank = team.rank()](const Coord& at)
  { return partition.ownerOf(at) == rank; };
  constexpr std::size_t grain = 4096;
  std::vector<WorstQuality> blocks(mesh.pieces.size() / grain + 1);
  forEachBlock(mesh.pieces.size(), grain, progress,
               [&](std::size_t begin, std::size_t end)
               {
                 WorstQuality quality;
                 Digest faces = {0.0};
                 for (std::size_t cell = begin; cell < end; ++cell)
                 {
                   if (mesh.pieces[cell].useCount > 0 && isOwn(mesh.pieces[cell].origin))
                   {
                     surveyCell(mesh, cell, faces, quality);
                   }
                 }
                 quality.nonOrthogonality =
                   std::acos(std::max<double>(faces.leastCosine, -1.0)) * 180 / std::numbers::pi;
                 quality.skewness = faces.mostSkewness;
                 blocks[begin / grain] = quality;
               });
  Survey survey;
  std::ranges::for_each(blocks, [&](const WorstQuality& block) { survey.quality.add(block); });
  std::ranges::copy_if(mesh.passages, std::back_inserter(survey.passages),
                       [&](const Passage& passage)
                       { return isOwn(mesh.frame.coordOf(passage.at)); });
  for (const Cube& leaf : unresolved)
  {
    if (isOwn(leaf.origin))
    {
      survey.unresolvedLeaves.emplace_back(mesh.frame.boxOf(leaf).center());
    }
  }
  survey.coverage =
    mesh.hasLayers || mesh.awaitsLayers ? coverageOf(mesh, partition, team, progress) : Coverage();
  survey.regionSizes = findRegions(mesh, Interfaces::Join, partition, team, progress).sizes;
  return survey;
}

} // namespace kerf::cutcell
