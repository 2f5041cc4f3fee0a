#include "Scene/Functions.h"

#include "Core/Error.h"
#include "Scene/Profiles.h"
#include "Scene/Repeat.h"
#include "Scene/Vectors.h"

#include <cmath>
#include <numbers>

namespace kerf::terms
{
namespace
{

using Arguments = std::span<const Field>;

Term3 vectorAt(Arguments in, std::size_t first)
{
  return {in[first].sharp, in[first + 1].sharp, in[first + 2].sharp};
}

Term3 here(Arguments in)
{
  return in[0].sharp.graph->position();
}

Field plain(Term term)
{
  return {term, term};
}

Term nonZero(Term term, std::string_view what)
{
  if (term.is(0))
  {
    throw InputError("expected {} that is not zero", what);
  }
  return term;
}

/// Builds both forms of a field by one rule, which is given a way to pick a form.
template <typename Rule>
Field inBothForms(const Rule& rule)
{
  return {rule(&Field::sharp), rule(&Field::distance)};
}

Term power(Term base, Term exponent)
{
  const double count = exponent.constant().value_or(0);
  if (count < 1 || count > 64 || count != std::floor(count) || base.constant())
  {
    return call(Op::Power, base, exponent);
  }
  if (count == 1)
  {
    return base;
  }
  const Term half = power(base, base.graph->number(std::floor(count / 2)));
  return std::fmod(count, 2) == 0 ? half * half : half * half * base;
}

/// The intersection of sides that meet at right angles, each given by its distance.
Field squareCornered(const Term3& sides)
{
  const Term sharp = max(max(sides[0], sides[1]), sides[2]);
  const Term beyond =
    length({positivePart(sides[0]), positivePart(sides[1]), positivePart(sides[2])});
  return {sharp, min(sharp, sharp.graph->number(0)) + beyond};
}

Field boxBetween(const Term3& a, const Term3& b)
{
  const Term3 p = a[0].graph->position();
  const auto slab = [&](int i) { return max(min(a[i], b[i]) - p[i], p[i] - max(a[i], b[i])); };
  return squareCornered({slab(0), slab(1), slab(2)});
}

Field sphere(Arguments in)
{
  return plain(length(minus(here(in), vectorAt(in, 0))) - in[3].sharp);
}

Field ellipsoid(Arguments in)
{
  const Term3 p = minus(here(in), vectorAt(in, 0));
  const Term3 r = vectorAt(in, 3);
  const Term3 q = {p[0] / r[0], p[1] / r[1], p[2] / r[2]};
  const Term least = min(min(r[0], r[1]), r[2]);
  if (least.constant().value_or(1) <= 0)
  {
    return plain(least.graph->number(1));
  }
  return plain(least * length(q) - least);
}

Field frustum(Arguments in, Term r0, Term r1)
{
  const Term3 p = here(in);
  const Term3 from = vectorAt(in, 0);
  const Term3 to = vectorAt(in, 3);
  const Term height = nonZero(length(minus(to, from)), "an axis of a length");
  const Term3 axis = divided(minus(to, from), height);
  const Term along = dot(p, axis) - dot(from, axis);
  const Term caps = max(-along, dot(p, axis) - dot(to, axis));
  const Term radial = length(cross(minus(p, from), axis));
  const Term zero = height.graph->number(0);
  if (r0.node == r1.node)
  {
    const Term sharp = max(radial - r0, caps);
    return {sharp, min(sharp, zero) + length(positivePart(radial - r0), positivePart(caps))};
  }
  const Term slant = length(height, r1 - r0);
  const Term sharp = max((radial - r0) * (height / slant) - along * ((r1 - r0) / slant), caps);
  const Term nearest = min(segmentDistance(radial, along, r0, zero, r1, height),
                           min(length(positivePart(radial - r0), along),
                               length(positivePart(radial - r1), along - height)));
  // Inside, `sharp` is the distance. Outside, the steep term only keeps `nearest` from the inside.
  return {sharp, max(sharp, min(nearest, 1e6 * sharp))};
}

Field torus(Arguments in)
{
  const Term3 p = minus(here(in), vectorAt(in, 0));
  return plain(length(length(p[0], p[1]) - in[3].sharp, p[2]) - in[4].sharp);
}

Field halfspace(Arguments in)
{
  const Term3 normal = vectorAt(in, 0);
  return plain((dot(normal, here(in)) - in[3].sharp) / nonZero(length(normal), "a normal"));
}

Field quadric(Arguments in)
{
  const auto [x, y, z] = here(in);
  return plain(dot(vectorAt(in, 0), {x * x, y * y, z * z}) +
               dot(vectorAt(in, 3), {x * y, y * z, x * z}) + dot(vectorAt(in, 6), {x, y, z}) +
               in[9].sharp);
}

template <Op Operation>
Field reduce(Arguments in)
{
  Field result = in[0];
  for (const Field& operand : in.subspan(1))
  {
    result = combine(Operation, result, operand);
  }
  return result;
}

template <Op Operation>
Field unary(Arguments in)
{
  return combine(Operation, in[0], in[0]);
}

Field difference(Arguments in)
{
  Field result = in[0];
  for (const Field& operand : in.subspan(1))
  {
    result = combine(Op::Max, result, combine(Op::Complement, operand, operand));
  }
  return result;
}

/// A union with a fillet, which between faces at right angles is an arc of the given radius.
Field blend(Arguments in)
{
  const Term radius = in[2].sharp;
  return inBothForms(
    [&](auto form)
    {
      const Term a = in[0].*form;
      const Term b = in[1].*form;
      if (radius.constant().value_or(1) <= 0)
      {
        return min(a, b);
      }
      const auto within = [&](Term side)
      { return positivePart(call(Op::Complement, side - radius)); };
      return max(min(a, b), radius) - length(within(a), within(b));
    });
}

Field offset(Arguments in)
{
  const bool shrinks = in[1].sharp.constant().value_or(1) <= 0;
  return {(shrinks ? in[0].sharp : in[0].distance) - in[1].sharp, in[0].distance - in[1].sharp};
}

Field shell(Arguments in)
{
  const Term half = 0.5 * in[1].sharp;
  return plain(max(in[0].distance - half, -in[0].distance - half));
}

Field morph(Arguments in)
{
  const Term share = in[2].sharp;
  const Term rest = share.graph->number(1) - share;
  return inBothForms([&](auto form)
                     { return times(rest, in[0].*form) + times(share, in[1].*form); });
}

Field perturb(Arguments in)
{
  const Term depth = positivePart(call(Op::Complement, in[1].sharp));
  return inBothForms([&](auto form)
                     { return in[0].*form - in[2].sharp * (depth * depth * depth); });
}

/// Exact at right angles, so that a turned box still lies in the planes of a grid.
std::pair<Term, Term> cosineAndSine(Term degrees)
{
  const double turn = std::remainder(degrees.constant().value_or(1), 360);
  if (std::fmod(turn, 90) == 0)
  {
    return {degrees.graph->number(1 - std::abs(turn) / 90),
            degrees.graph->number(std::abs(turn) == 90 ? turn / 90 : 0)};
  }
  const Term radians = std::numbers::pi / 180 * degrees;
  return {call(Op::Cos, radians), call(Op::Sin, radians)};
}

Field rotate(Arguments in)
{
  const Term3 axis = divided(vectorAt(in, 1), nonZero(length(vectorAt(in, 1)), "an axis"));
  const auto [cosine, sine] = cosineAndSine(in[4].sharp);
  const Term versine = cosine.graph->number(1) - cosine;
  Term3 source;
  for (int i = 0; i < 3; ++i)
  {
    const int j = (i + 1) % 3;
    const int k = (i + 2) % 3;
    Term3 row; // Of the inverse rotation, by Rodrigues' formula.
    row[i] = axis[i].is(1) ? axis[i] : cosine + times(versine, axis[i] * axis[i]);
    row[j] = times(versine, axis[i] * axis[j]) + times(sine, axis[k]);
    row[k] = times(versine, axis[i] * axis[k]) - times(sine, axis[j]);
    source[i] = dot(row, here(in));
  }
  return sampledAt(in[0], source);
}

Field scale(Arguments in)
{
  const Term factor = in[1].sharp;
  if (factor.is(0))
  {
    return plain(factor.graph->number(1));
  }
  const Field scaled = sampledAt(in[0], divided(here(in), factor));
  return inBothForms([&](auto form) { return call(Op::Abs, factor) * scaled.*form; });
}

Field twist(Arguments in)
{
  const auto [x, y, z] = here(in);
  const auto [cosine, sine] = cosineAndSine(times(in[1].sharp, z));
  return sampledAt(in[0],
                   {times(cosine, x) + times(sine, y), times(cosine, y) - times(sine, x), z});
}

/// It has the sign of the divisor, so that a pattern goes on through the origin.
Field modulo(Arguments in)
{
  return inBothForms(
    [&](auto form)
    { return in[0].*form - in[1].*form * call(Op::Floor, in[0].*form / in[1].*form); });
}

Field mirror(Arguments in)
{
  const Term3 normal = divided(vectorAt(in, 1), nonZero(length(vectorAt(in, 1)), "a normal"));
  Term3 source;
  for (int i = 0; i < 3; ++i)
  {
    Term3 row;
    for (int j = 0; j < 3; ++j)
    {
      row[j] = normal[0].graph->number(i == j ? 1 : 0) - times(normal[i], 2 * normal[j]);
    }
    source[i] = dot(row, here(in));
  }
  return sampledAt(in[0], source);
}

constexpr Function functions[] = {
  {"sqrt", "a", unary<Op::Sqrt>},
  {"abs", "a", unary<Op::Abs>},
  {"sin", "a", unary<Op::Sin>},
  {"cos", "a", unary<Op::Cos>},
  {"tan", "a", unary<Op::Tan>},
  {"exp", "a", unary<Op::Exp>},
  {"log", "a", unary<Op::Log>},
  {"floor", "a", unary<Op::Floor>},
  {"mod", "a, b", modulo},
  {"atan2", "y, x", reduce<Op::Atan2>},
  {"min", "a, ...", reduce<Op::Min>},
  {"max", "a, ...", reduce<Op::Max>},
  {"sphere", "cx,cy,cz, r", sphere},
  {"ellipsoid", "cx,cy,cz, rx,ry,rz", ellipsoid},
  {"box", "x0,y0,z0, x1,y1,z1",
   [](Arguments in) { return boxBetween(vectorAt(in, 0), vectorAt(in, 3)); }},
  {"cylinder", "x0,y0,z0, x1,y1,z1, r",
   [](Arguments in) { return frustum(in, in[6].sharp, in[6].sharp); }},
  {"cone", "x0,y0,z0, x1,y1,z1, r0,r1",
   [](Arguments in) { return frustum(in, in[6].sharp, in[7].sharp); }},
  {"torus", "cx,cy,cz, R,r", torus},
  {"halfspace", "nx,ny,nz, d", halfspace},
  {"quadric", "xx,yy,zz, xy,yz,xz, x,y,z, c", quadric},
  {"union", "a, ...", reduce<Op::Min>},
  {"intersection", "a, ...", reduce<Op::Max>},
  {"difference", "a, ...", difference},
  {"blend", "a,b, r", blend},
  {"offset", "a, d", offset},
  {"shell", "a, thickness", shell},
  {"morph", "a,b, s", morph},
  {"perturb", "a, q, k", perturb},
  {"translate", "a, dx,dy,dz",
   [](Arguments in) { return sampledAt(in[0], minus(here(in), vectorAt(in, 1))); }},
  {"rotate", "a, ax,ay,az, degrees", rotate},
  {"scale", "a, s", scale},
  {"mirror", "a, nx,ny,nz", mirror},
  {"repeat", "a, dx,dy,dz", repeat},
  {"polygon", "x0,y0, x1,y1, ...", polygon},
  {"extrude", "a, z0,z1", extrude},
  {"revolve", "a", revolve},
  {"twist", "a, degrees_per_unit_z", twist}};

} // namespace
} // namespace kerf::terms

namespace kerf
{

std::span<const Function> sceneFunctions()
{
  return terms::functions;
}

Field combine(Op op, const Field& a, const Field& b)
{
  return terms::inBothForms(
    [&](auto form)
    { return op == Op::Power ? terms::power(a.*form, b.*form) : call(op, a.*form, b.*form); });
}

Field sampledAt(const Field& field, const Term3& source)
{
  Graph& graph = *field.sharp.graph;
  const Term sharp = graph.substitute(field.sharp, source);
  const bool alike = field.sharp.node == field.distance.node;
  return {sharp, alike ? sharp : graph.substitute(field.distance, source)};
}

Term clipped(Term solid, const Box& box)
{
  const auto corner = [&](const Vec3& at) -> Term3 {
    return {solid.graph->number(at.x()), solid.graph->number(at.y()), solid.graph->number(at.z())};
  };
  return terms::max(solid, terms::boxBetween(corner(box.min()), corner(box.max())).sharp);
}

} // namespace kerf
