#include "Core/Parallel.h"
#include "Domain/Image/VoxelField.h"

#include <cmath>

namespace kerf::voxels
{
namespace
{

/// The weakest pull. It leaves a voxel a little room about its centre.
constexpr float leastPull = 0.01F;

/// A voxel that touches another material at a face, an edge or a corner.
struct Shore
{
  Eigen::Array3i at;
  Material rarest; ///< The one nearby with the fewest such voxels.

  [[nodiscard]] Place place() const { return at.cast<std::ptrdiff_t>(); }
};

void addShoresOfRow(const Field& field, int y, int z, std::vector<Material>& differs,
                    std::vector<Shore>& shores)
{
  const auto width = static_cast<int>(field.size.x());
  const Material* row = &field.materials[field.indexOf({0, y, z})];
  differs.assign(width + 2, 0);
  for (int k = 0; k < 9; ++k)
  {
    const Material* other =
      &field.materials[field.indexOf(field.clamped({0, y + k % 3 - 1, z + k / 3 - 1}))];
    for (int x = 0; x < width; ++x)
    {
      differs[x + 1] |= row[x] ^ other[x];
    }
  }
  for (int x = 0; x < width; ++x)
  {
    if ((differs[x] | differs[x + 1] | differs[x + 2] | (row[x] ^ row[std::max(x - 1, 0)]) |
         (row[x] ^ row[std::min(x + 1, width - 1)])) != 0)
    {
      shores.push_back({{x, y, z}, row[x]});
    }
  }
}

std::vector<Shore> findShores(const Field& field, Progress& progress)
{
  std::vector<std::vector<Shore>> slices(field.size.z());
  forEach(slices.size(), 1, progress,
          [&](std::size_t z)
          {
            std::vector<Material> differs;
            for (int y = 0; y < field.size.y(); ++y)
            {
              addShoresOfRow(field, y, static_cast<int>(z), differs, slices[z]);
            }
          });
  std::vector<Shore> shores;
  for (const std::vector<Shore>& slice : slices)
  {
    shores.insert(shores.end(), slice.begin(), slice.end());
  }
  return shores;
}

/// Calls `visit(index, weight)` for 5 x 5 x 5 voxels, with the weights of a Gaussian. They sum
/// to 1.
template <typename Visit>
void forEachNear(const Field& field, const Place& centre, const Visit& visit)
{
  static constexpr std::array<float, 5> weights = {0.1F, 0.24F, 0.32F, 0.24F, 0.1F};
  std::array<Place, 5> offsets;
  for (int k = 0; k < 5; ++k)
  {
    offsets[k] =
      field.clamped(centre + (k - 2)) * Place(1, field.size.x(), field.size.x() * field.size.y());
  }
  for (int z = 0; z < 5; ++z)
  {
    for (int y = 0; y < 5; ++y)
    {
      for (int x = 0; x < 5; ++x)
      {
        visit(offsets[x].x() + offsets[y].y() + offsets[z].z(),
              weights[z] * weights[y] * weights[x]);
      }
    }
  }
}

/// Where a material pulls, and how hard, in a sample of space that stands for some volume.
struct Contest
{
  std::array<Material, 3> materials;
  std::array<float, 3> pulls;
  Material owner; ///< The voxel's.
  float volume;
};

class LabelSmoother
{
public:
  LabelSmoother(Field& field, std::size_t materialCount, Progress& progress)
    : m_field(field)
    , m_progress(progress)
    , m_shores(findShores(field, progress))
    , m_shoreCounts(materialCount)
  {
    for (const Shore& shore : m_shores)
    {
      ++m_shoreCounts[shore.rarest];
    }
  }

  /// A voxel pulls by as much as its material leads the next in a blurred image.
  void blur()
  {
    forEachBlock(m_shores.size(), grain, m_progress,
                 [&](std::size_t begin, std::size_t end)
                 {
                   std::vector<float> shares(m_shoreCounts.size());
                   for (Shore& shore : std::span(m_shores).subspan(begin, end - begin))
                   {
                     blur(shore, shares);
                   }
                 });
  }

  /// Blurring shrinks what is convex or thin. This moves the interfaces back, so that on average
  /// over a neighbourhood they lie halfway between the centres of voxels.
  void restoreLocally()
  {
    struct Lead
    {
      std::int8_t sum; ///< Over the faces to other materials, in twentieths.
      std::int8_t faces;
    };
    Buffer<Lead> leads(m_field.materials.size(), {0, 0});
    forEach(m_shores.size(), grain, m_progress,
            [&](std::size_t k)
            {
              const std::size_t index = m_field.indexOf(m_shores[k].place());
              float sum = 0;
              for (int face = 0; face < 6; ++face)
              {
                Place next = m_shores[k].place();
                next[face / 2] += face % 2 * 2 - 1;
                const std::size_t other = m_field.indexOf(m_field.clamped(next));
                if (m_field.materials[other] != m_field.materials[index])
                {
                  sum += m_field.values[index] - m_field.values[other];
                  ++leads[index].faces;
                }
              }
              leads[index].sum = static_cast<std::int8_t>(std::lround(20 * sum));
            });
    forEach(m_shores.size(), grain, m_progress,
            [&](std::size_t k)
            {
              const std::size_t index = m_field.indexOf(m_shores[k].place());
              const Material own = m_field.materials[index];
              float sum = 0;
              float faces = 0;
              forEachNear(m_field, m_shores[k].place(),
                          [&](std::size_t other, float weight)
                          {
                            weight *= static_cast<float>(m_field.materials[other] == own);
                            sum += weight * leads[other].sum;
                            faces += weight * leads[other].faces;
                          });
              float& pull = m_field.values[index];
              pull = std::max(leastPull, faces > 0 ? pull - sum / 20 / faces / 2 : pull);
            });
  }

  /// Scales the pulls of each material until it has the volume of its voxels.
  void restoreVolumes()
  {
    std::vector<std::vector<Contest>> contests(m_shores.size() / grain + 1);
    forEach(m_shores.size(), grain, m_progress,
            [&](std::size_t k) { addContests(k, contests[k / grain]); });
    std::vector<float> scales(m_shoreCounts.size(), 1.0F);
    for (int round = 0; round < 24; ++round)
    {
      m_progress.check();
      rescale(contests, scales);
    }
    forEach(m_shores.size(), grain, m_progress,
            [&](std::size_t k)
            {
              const std::size_t index = m_field.indexOf(m_shores[k].place());
              m_field.values[index] *= scales[m_field.materials[index]];
            });
  }

private:
  static constexpr std::size_t grain = 8192;

  /// `shares` is all 0, before and after.
  void blur(Shore& shore, std::vector<float>& shares)
  {
    const std::size_t index = m_field.indexOf(shore.place());
    const Material own = m_field.materials[index];
    std::array<Material, 125> others;
    std::size_t count = 0;
    float ownShare = 1.0F;
    forEachNear(m_field, shore.place(),
                [&](std::size_t other, float weight)
                {
                  if (const Material material = m_field.materials[other]; material != own)
                  {
                    others[count] = material;
                    count += shares[material] == 0 ? 1 : 0;
                    shares[material] += weight;
                  }
                });
    float next = 0;
    for (const Material material : std::span(others.data(), count))
    {
      next = std::max(next, shares[material]);
      ownShare -= std::exchange(shares[material], 0.0F);
      shore.rarest =
        m_shoreCounts[material] < m_shoreCounts[shore.rarest] ? material : shore.rarest;
    }
    m_field.values[index] = std::max(leastPull, ownShare - next);
  }

  /// Samples a voxel so densely that each material gets some thousands of samples.
  void addContests(std::size_t index, std::vector<Contest>& contests) const
  {
    const Shore& shore = m_shores[index];
    const double density =
      std::clamp(4000.0 / static_cast<double>(m_shoreCounts[shore.rarest]), 1.0 / 32, 32.0);
    const auto count = static_cast<int>(density + std::fmod(index * 0.6180339887498949, 1.0));
    for (int k = 0; k < count; ++k)
    {
      const Eigen::Array3d spread = static_cast<double>(index * 37 + k + 1) *
                                    Eigen::Array3d(0.8191725134, 0.6710436067, 0.5497004779);
      const Vec3 point = shore.at.cast<double>() + spread - spread.floor() - 0.5;
      const Cell cell = m_field.cellAround(point);
      if (cell.isUniform)
      {
        continue;
      }
      Contest contest = {
        {}, {}, m_field.materials[m_field.indexOf(shore.place())], static_cast<float>(1 / density)};
      const Eight weights = trilinear(point - cell.origin);
      for (int corner = 0; corner < 8; ++corner)
      {
        const Material material = cell.materials[corner];
        if ((cell.materials.head(corner) != material).all())
        {
          const auto pull = static_cast<float>((weights * cell.valuesOf(material)).sum());
          const auto weakest = std::ranges::min_element(contest.pulls) - contest.pulls.begin();
          contest.materials[weakest] =
            pull > contest.pulls[weakest] ? material : contest.materials[weakest];
          contest.pulls[weakest] = std::max(contest.pulls[weakest], pull);
        }
      }
      contests.push_back(contest);
    }
  }

  void rescale(const std::vector<std::vector<Contest>>& contests, std::vector<float>& scales) const
  {
    std::vector<double> surpluses(scales.size());
    for (const auto& block : contests)
    {
      for (const auto& [materials, pulls, owner, volume] : block)
      {
        const std::array<float, 3> scaled = {pulls[0] * scales[materials[0]],
                                             pulls[1] * scales[materials[1]],
                                             pulls[2] * scales[materials[2]]};
        surpluses[materials[std::ranges::max_element(scaled) - scaled.begin()]] += volume;
        surpluses[owner] -= volume;
      }
    }
    for (std::size_t material = 0; material < scales.size(); ++material)
    {
      const double step = -surpluses[material] / std::max<double>(m_shoreCounts[material], 1);
      scales[material] = std::clamp<float>(scales[material] * std::exp(step), 1.0F / 16, 16.0F);
    }
  }

  Field& m_field;
  Progress& m_progress;
  std::vector<Shore> m_shores;
  std::vector<std::int64_t> m_shoreCounts;
};

} // namespace

void smoothLabels(Field& field, std::size_t materialCount, Progress& progress)
{
  field.values = Buffer<float>(field.materials.size());
  LabelSmoother smoother(field, materialCount, progress);
  smoother.blur();
  smoother.restoreLocally();
  smoother.restoreVolumes();
}

} // namespace kerf::voxels
