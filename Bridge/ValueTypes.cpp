#include "Bridge/ValueTypes.h"

#include "Text/Words.h"

#include <cmath>

namespace kerf
{
namespace
{

/// These numbers are in users' files. After the first, they follow the alternatives of Value.
enum TypeCode
{
  AsInArray,
  NullCode,
  IntegerCode,
  RealCode,
  TextCode,
  BooleanCode,
  JsonCode,
  AbsentCode,
  IdFlag = 16
};

constexpr std::int64_t largestExactInDouble = std::int64_t{1} << 53;

TypeCode codeOf(const polygon::Value& value)
{
  return static_cast<TypeCode>(value.index() + 1);
}

bool hasAny(const polygon::Attribute& column, std::initializer_list<TypeCode> codes)
{
  return std::ranges::any_of(column.values, [&](const polygon::Value& value)
                             { return std::ranges::count(codes, codeOf(value)) > 0; });
}

polygon::Value restoredText(const std::string& text, int code)
{
  const auto integer = code == IntegerCode ? parseInteger(text) : std::nullopt;
  const auto real = code == RealCode ? parseNumber(text) : std::nullopt;
  if (integer || real)
  {
    return integer ? polygon::Value(*integer) : polygon::Value(real.value_or(0));
  }
  if (code == BooleanCode && (text == "true" || text == "false"))
  {
    return text == "true";
  }
  return code == JsonCode && text.find_first_of("{[") == 0 ? polygon::Value(polygon::JsonText{text})
                                                           : text;
}

polygon::Value restored(const polygon::Value& value, int code)
{
  const auto* text = std::get_if<std::string>(&value);
  const auto* integer = std::get_if<std::int64_t>(&value);
  const auto* real = std::get_if<double>(&value);
  const bool isUnset = (text != nullptr && text->empty()) ||
                       (integer != nullptr && *integer == 0) ||
                       (real != nullptr && std::isnan(*real));
  if (isUnset && (code == NullCode || code == AbsentCode))
  {
    return code == NullCode ? polygon::Value() : polygon::Absent();
  }
  if (text != nullptr)
  {
    return restoredText(*text, code);
  }
  const double number =
    real != nullptr ? *real : (integer != nullptr ? static_cast<double>(*integer) : NAN);
  if (code == BooleanCode && (number == 0 || number == 1))
  {
    return number == 1;
  }
  const bool isWhole =
    real != nullptr && number == std::floor(number) && std::abs(number) <= largestExactInDouble;
  return code == IntegerCode && isWhole ? polygon::Value(static_cast<std::int64_t>(number)) : value;
}

} // namespace

std::string nameOfTypeArray(const std::string& attribute)
{
  return "TypeOf " + attribute;
}

ArrayKind arrayKindFor(const polygon::Attribute& column)
{
  const auto isTooLarge = [](const polygon::Value& value)
  {
    const auto* integer = std::get_if<std::int64_t>(&value);
    return integer != nullptr &&
           (*integer > largestExactInDouble || *integer < -largestExactInDouble);
  };
  if (hasAny(column, {TextCode, JsonCode}))
  {
    return ArrayKind::Text;
  }
  return hasAny(column, {RealCode}) || (hasAny(column, {NullCode, AbsentCode}) &&
                                        std::ranges::none_of(column.values, isTooLarge))
           ? ArrayKind::Reals
           : ArrayKind::Integers;
}

std::vector<std::uint8_t> typeCodesOf(const polygon::Attribute& column)
{
  const ArrayKind kind = arrayKindFor(column);
  const bool hasReals = hasAny(column, {RealCode});
  const auto isPlain = [&](const polygon::Value& value)
  {
    const TypeCode code = codeOf(value);
    return kind == ArrayKind::Text ? code == TextCode
           : kind == ArrayKind::Integers
             ? code == IntegerCode
             : code == NullCode || code == RealCode || (code == IntegerCode && hasReals);
  };
  std::vector<std::uint8_t> codes;
  if (column.isId || !std::ranges::all_of(column.values, isPlain))
  {
    std::ranges::transform(column.values, std::back_inserter(codes),
                           [&](const polygon::Value& value)
                           { return codeOf(value) | (column.isId ? IdFlag : AsInArray); });
  }
  return codes;
}

void applyTypeArrays(std::vector<polygon::Attribute>& columns)
{
  for (polygon::Attribute& column : columns)
  {
    const auto codes =
      std::ranges::find(columns, nameOfTypeArray(column.name), &polygon::Attribute::name);
    for (std::size_t feature = 0; codes != columns.end() && feature < column.values.size();
         ++feature)
    {
      if (const auto* code = std::get_if<std::int64_t>(&codes->values[feature]))
      {
        column.isId = column.isId || (*code & IdFlag) != 0;
        column.values[feature] =
          restored(column.values[feature], static_cast<int>(*code & ~IdFlag));
      }
    }
  }
  std::erase_if(columns, [](const polygon::Attribute& column)
                { return column.name.starts_with(nameOfTypeArray("")); });
}

} // namespace kerf
