#include "Domain/Image/ImageDomain.h"
#include "Domain/Spread.h"

#include <cmath>

namespace kerf
{

/// Walks along edges from cell to cell. It works in the field's coordinates.
class ImageProbe : public Probe
{
public:
  explicit ImageProbe(const ImageDomain& domain)
    : m_domain(domain)
    , m_field(domain.m_field)
  {
  }

  bool enter(const Box& box) override
  {
    const Vec3 centre = inVoxels(box.center());
    const Vec3 half = m_domain.m_toVoxels.cwiseAbs() * box.sizes() / 2;
    const Box all(centre - half, centre + half);
    m_views.push_back({box, all.intersection(m_domain.m_extent), m_domain.m_extent.contains(all)});
    return !m_views.back().part.isEmpty() && isMixed(m_views.back());
  }

  void leave() override { m_views.pop_back(); }

  Detail detail() override
  {
    const View& view = m_views.back();
    if (view.part.sizes().maxCoeff() < 0.4) // The image has nothing so small.
    {
      return Detail::Plain;
    }
    fillStencil(view.box, 2, m_stencil);
    sample(m_stencil, m_samples);
    if (!m_samples.crossings.empty())
    {
      return detailOfSamples(m_stencil, m_samples);
    }
    const Vec3 inset = view.part.sizes() / 100;
    return areCentresOf(m_samples.materials[0], {view.part.min() + inset, view.part.max() - inset})
             ? Detail::Plain
             : Detail::Thin;
  }

  void listPatches(std::vector<std::int32_t>& patches) override
  {
    const Box& part = m_views.back().part;
    m_domain.visitVoxels(placeOf(part.min().array().floor()), placeOf(part.max().array().ceil()),
                         [&](Material material)
                         {
                           if (material > 0 && (patches.empty() || patches.back() != material - 1))
                           {
                             patches.push_back(material - 1);
                           }
                           return true;
                         });
  }

  void sample(const Stencil& stencil, Samples& samples) override
  {
    m_points.clear();
    samples.materials.clear();
    samples.crossings.clear();
    for (const Vec3& point : stencil.points)
    {
      const Vec3& at = m_points.emplace_back(inVoxels(point));
      samples.materials.push_back(
        m_domain.m_extent.contains(at) ? m_field.materialIn(cellAround(at), at) : 0);
    }
    m_crossings = &samples.crossings;
    for (m_edge = 0; m_edge < std::ssize(stencil.edges); ++m_edge)
    {
      const auto [from, to, axis] = stencil.edges[m_edge];
      m_start = m_points[from];
      m_span = m_points[to] - m_start;
      m_material = samples.materials[from];
      followEdge(samples.materials[to]);
    }
  }

private:
  struct View
  {
    Box box;
    Box part; ///< What of it is in the image, in the field's coordinates.
    bool isWithin;
  };

  [[nodiscard]] Vec3 inVoxels(const Vec3& point) const
  {
    return m_domain.m_toVoxels * (point - m_domain.m_origin);
  }

  /// A stencil asks for each of a few cells many times. It lasts until the next call.
  const voxels::Cell& cellAround(const Vec3& point)
  {
    const Eigen::Array3i above(static_cast<int>(point.x() + 1), static_cast<int>(point.y() + 1),
                               static_cast<int>(point.z() + 1));
    voxels::Cell& cell = m_recent[(above.x() & 7) + 8 * (above.y() & 7) + 64 * (above.z() & 7)];
    if (cell.origin != (above - 1).cast<double>().matrix())
    {
      cell = m_field.cellAround(point);
    }
    return cell;
  }

  [[nodiscard]] voxels::Place placeOf(const Eigen::Array3d& whole) const
  {
    return m_field.clamped(whole.cast<std::ptrdiff_t>());
  }

  [[nodiscard]] bool areAllOf(Material material, const Eigen::Array3d& low,
                              const Eigen::Array3d& high) const
  {
    return m_domain.visitVoxels(placeOf(low), placeOf(high),
                                [&](Material other) { return other == material; });
  }

  /// Whether all the voxels whose centres are in a box are of a material.
  [[nodiscard]] bool areCentresOf(Material material, const Box& box) const
  {
    const Eigen::Array3d low = box.min().array().ceil();
    const Eigen::Array3d high = box.max().array().floor();
    return (low > high).any() || areAllOf(material, low, high);
  }

  /// The field is linear along each axis within a cell, so the corners of the box's parts decide.
  [[nodiscard]] bool isMixed(const View& view) const
  {
    const Box& part = view.part;
    const Material material = view.isWithin ? m_field.materialAt(part.min()) : 0;
    const Eigen::Array3d low = part.min().array().floor();
    const Eigen::Array3d high = part.max().array().ceil();
    if (areAllOf(material, low, high))
    {
      return false;
    }
    if (!areCentresOf(material, part))
    {
      return true;
    }
    const Eigen::Array3i last = (high - low).cast<int>();
    for (int z = 0; z <= last.z(); ++z)
    {
      for (int y = 0; y <= last.y(); ++y)
      {
        const bool isOnSide = z == 0 || z == last.z() || y == 0 || y == last.y();
        for (int x = 0; x <= last.x(); x += isOnSide ? 1 : std::max(1, last.x()))
        {
          const Vec3 corner = low.matrix() + Vec3(x, y, z);
          if (m_field.materialAt(corner.cwiseMax(part.min()).cwiseMin(part.max())) != material)
          {
            return true;
          }
        }
      }
    }
    return false;
  }

  [[nodiscard]] Vec3 pointAt(double t) const { return m_start + t * m_span; }

  void cross(double t, Material after, const Vec3& gradient)
  {
    if (after != m_material)
    {
      const Vec3 forward = gradient.dot(m_span) > 0 ? gradient : m_span;
      const Material owner =
        after == 0 || (m_material != 0 && m_material < after) ? m_material : after;
      m_crossings->push_back({m_edge, after, owner - 1, t,
                              (m_domain.m_toVoxels.transpose() * forward).stableNormalized()});
      m_material = after;
    }
  }

  /// Cuts the edge to the image, whose sides are interfaces with the outside.
  void followEdge(Material last)
  {
    const Box& extent = m_domain.m_extent;
    if (extent.contains(m_start) && extent.contains(pointAt(1.0)))
    {
      walk(0.0, 1.0, last);
      return;
    }
    std::pair<double, Vec3> in = {0.0, m_span};
    std::pair<double, Vec3> out = {1.0, m_span};
    bool misses = false;
    for (int axis = 0; axis < 3; ++axis)
    {
      const double toMin = extent.min()[axis] - m_start[axis];
      const double toMax = extent.max()[axis] - m_start[axis];
      if (m_span[axis] == 0)
      {
        misses |= toMin > 0 || toMax < 0;
        continue;
      }
      const Vec3 normal = m_span[axis] * Vec3::Unit(axis);
      const auto [first, second] = std::minmax({toMin / m_span[axis], toMax / m_span[axis]});
      in = first > in.first ? std::pair(first, normal) : in;
      out = second < out.first ? std::pair(second, normal) : out;
    }
    if (!misses && in.first <= out.first)
    {
      cross(in.first, m_field.materialAt(pointAt(in.first)), in.second);
      walk(in.first, out.first, m_field.materialAt(pointAt(out.first)));
    }
    cross(std::clamp(out.first, 0.0, 1.0), last, out.second);
  }

  void walk(double t, double end, Material last)
  {
    // Along an axis each pull is linear in a cell, so its ends tell all. Obliquely they may not.
    const bool isOblique = (m_span.array().abs() > 1e-6 * m_span.cwiseAbs().maxCoeff()).count() > 1;
    Vec3 nextPlane; // The value of t there.
    Vec3 stride;
    for (int axis = 0; axis < 3; ++axis)
    {
      const double at = pointAt(t)[axis];
      const double toGo = m_span[axis] > 0 ? std::floor(at) + 1 - at : at - std::ceil(at) + 1;
      stride[axis] = 1 / std::abs(m_span[axis]);
      nextPlane[axis] = t + toGo * stride[axis];
    }
    do
    {
      int axis = 0;
      const double next = std::min(end, nextPlane.minCoeff(&axis));
      nextPlane[axis] += stride[axis];
      const voxels::Cell& cell = cellAround(pointAt((t + next) / 2));
      if (isOblique && !cell.isUniform)
      {
        const double middle = (t + next) / 2;
        resolve(cell, std::exchange(t, middle), middle, m_field.materialIn(cell, pointAt(middle)));
      }
      resolve(cell, t, next, next < end ? m_field.materialIn(cell, pointAt(next)) : last);
      t = next;
    } while (t < end);
  }

  /// Adds the crossings from the current material at `low` to `after` at `high`.
  void resolve(const voxels::Cell& cell, double low, double high, Material after, int depth = 0)
  {
    while (m_material != after)
    {
      if (cell.isUniform) // Rounding has put an end of the stretch across the cell's side.
      {
        cross(after == cell.materials[0] ? low : high, after, m_span);
        return;
      }
      const int step = after > m_material ? 1 : -1;
      const bool isLabel = m_field.thresholds.empty();
      const Material next = isLabel ? after : m_material + step;
      const voxels::Eight lead =
        isLabel ? voxels::Eight(cell.valuesOf(next) - cell.valuesOf(m_material))
                : step * (cell.values - m_field.thresholds[std::min(m_material, next)]);
      const double root = rootOf(lead, cell, low, high);
      const Material third = isLabel && depth < 6 ? m_field.materialIn(cell, pointAt(root)) : next;
      if (third != next && third != m_material)
      {
        resolve(cell, low, root, third, ++depth);
      }
      else
      {
        cross(root, next, gradientOf(lead, pointAt(root) - cell.origin));
      }
      low = root;
    }
  }

  /// By false position, which along an axis takes one step.
  [[nodiscard]] double rootOf(const voxels::Eight& lead, const voxels::Cell& cell, double low,
                              double high) const
  {
    const auto valueAt = [&](double t)
    { return (voxels::trilinear(pointAt(t) - cell.origin) * lead).sum(); };
    double atLow = valueAt(low);
    double atHigh = valueAt(high);
    double root = atLow < 0 ? high : low;
    const double enough = 1e-9 * (atHigh - atLow);
    for (int step = 0; step < 30 && atLow < 0 && atHigh > 0; ++step)
    {
      root = low + (high - low) * (atLow / (atLow - atHigh));
      const double value = valueAt(root);
      if (std::abs(value) <= enough)
      {
        break;
      }
      (value < 0 ? atHigh : atLow) *= step % 3 == 2 ? 0.5 : 1.0; // Or one end would never move.
      (value < 0 ? low : high) = root;
      (value < 0 ? atLow : atHigh) = value;
    }
    return root;
  }

  static Vec3 gradientOf(const voxels::Eight& values, const Vec3& at)
  {
    const auto slope = [&](int along, int first, int second, double u, double v)
    {
      const auto rise = [&](int corner) { return values[corner + along] - values[corner]; };
      return (1 - v) * ((1 - u) * rise(0) + u * rise(first)) +
             v * ((1 - u) * rise(second) + u * rise(first + second));
    };
    return {slope(1, 2, 4, at.y(), at.z()), slope(2, 1, 4, at.x(), at.z()),
            slope(4, 1, 2, at.x(), at.y())};
  }

  const ImageDomain& m_domain;
  const voxels::Field& m_field;
  std::vector<voxels::Cell> m_recent = std::vector<voxels::Cell>(
    512, {Vec3::Constant(NAN), Eigen::Array<Material, 8, 1>::Zero(), voxels::Eight::Zero(), true});
  std::vector<View> m_views;
  std::vector<Vec3> m_points;
  Stencil m_stencil;
  Samples m_samples;

  // The edge that is being followed:
  std::int32_t m_edge = 0;
  Vec3 m_start;
  Vec3 m_span;
  Material m_material = 0; ///< So far.
  std::vector<Crossing>* m_crossings = nullptr;
};

std::unique_ptr<Probe> ImageDomain::probe() const
{
  return std::make_unique<ImageProbe>(*this);
}

} // namespace kerf
