#include "Text/ColumnNames.h"

#include "Text/Words.h"

#include <array>
#include <tuple>
#include <vector>

namespace kerf
{
namespace
{

/// For each role its names, the likeliest first, in lower case and without separators.
constexpr std::array<std::string_view, 10> namesOfRole = {
  " x easting eastings east utme points0 rechtswert rw ostwert este est e lon long longitude lng ",
  " y northing northings north utmn points1 hochwert hw nordwert norte nord n lat latitude ",
  " z depth elevation tvdss tvd height points2 twt elev altitude alt sstvd subsea level rl "
  "hoehe h\xc3\xb6he tiefe teufe cota profondeur ele h owt time measureddepth md ",
  " i inline iline il inl ",
  " j xline crossline xl crl ",
  " r radius ",
  " turn beta ",
  " curve loop ring ",
  " horizon formation surface marker pick top tops ",
  " id fid oid objectid no nr num number index idx name label well borehole station pt point node "
  "line trace cdp sp shotpoint unnamed code "};

/// Words that leave the sense of a name as it is.
constexpr std::string_view fillerWords =
  " coordinates coordinate coords coord koordinate position pos location loc value val utm cdp "
  "world map proj wgs nad ed etrs gda mga gps dd deg degrees ms msec s asl masl msl ";

/// Words that make a name such as "z_error" no coordinate.
constexpr std::string_view otherQuantityWords =
  " error err sigma std stdev sd uncertainty accuracy offset delta diff residual normal index idx "
  "min max velocity ";

constexpr std::array<std::string_view, 3> lengthUnits = {" m meter meters metre metres ", " km ",
                                                         " ft feet foot ftus usft "};

/// The place of a word in a list, or npos.
std::size_t placeIn(std::string_view list, const std::string& word)
{
  return word.empty() ? std::string_view::npos : list.find(' ' + word + ' ');
}

std::string_view firstOf(std::string_view list)
{
  return list.substr(1, list.find(' ', 1) - 1);
}

bool isIn(std::string_view list, const std::string& word)
{
  return placeIn(list, word) != std::string_view::npos;
}

std::string lengthUnitOf(const std::string& word)
{
  const auto unit =
    std::ranges::find_if(lengthUnits, [&](std::string_view list) { return isIn(list, word); });
  return unit == lengthUnits.end() ? "" : std::string(firstOf(*unit));
}

/// In lower case. Words end at punctuation, before a capital, and between letters and digits.
std::vector<std::string> wordsOfName(std::string_view name)
{
  const auto isLower = [](char c) { return (c >= 'a' && c <= 'z') || (c & 0x80) != 0; };
  std::vector<std::string> words;
  char previous = ' ';
  for (const char c : name)
  {
    if (isLower(lowerCase(c)) || isDigit(c))
    {
      const bool goesOn = isDigit(c)
                            ? isDigit(previous)
                            : isLower(lowerCase(previous)) && (isLower(c) || !isLower(previous));
      (goesOn ? words.back() : words.emplace_back()) += lowerCase(c);
    }
    previous = c;
  }
  return words;
}

ColumnMeaning meaningOfWord(const std::string& word)
{
  for (std::size_t role = 0; role < namesOfRole.size(); ++role)
  {
    if (const std::size_t place = placeIn(namesOfRole[role], word); place != std::string_view::npos)
    {
      return {static_cast<ColumnRole>(role), static_cast<int>(place)};
    }
  }
  // "xcoord", "utmy"
  const auto axisAt = [&](std::size_t at, const std::string& rest)
  { return word[at] >= 'x' && word[at] <= 'z' && isIn(fillerWords, rest); };
  if (word.size() > 3 && axisAt(0, word.substr(1)))
  {
    return meaningOfWord(word.substr(0, 1));
  }
  if (word.size() > 3 && axisAt(word.size() - 1, word.substr(0, word.size() - 1)))
  {
    return meaningOfWord(word.substr(word.size() - 1));
  }
  return {};
}

bool isAxis(ColumnRole role)
{
  return role <= ColumnRole::Z;
}

/// The word that says most: an axis before anything else, and "northing" before "x", which
/// surveyors in many countries point north.
ColumnMeaning meaningOfWords(const std::vector<std::string>& words)
{
  const auto weight = [](const std::string& word)
  {
    const ColumnMeaning meaning = meaningOfWord(word);
    const bool isLetter = word.size() == 1;
    const bool isCompass = meaning.role < ColumnRole::Z && !isLetter;
    const int order = isCompass ? 0 : isAxis(meaning.role) && (!isLetter || word[0] >= 'x') ? 1 : 2;
    return std::tuple(order, meaning.role, meaning.rank);
  };
  ColumnMeaning best = meaningOfWord(std::ranges::min(words, {}, weight));
  for (const std::string& word : words)
  {
    const ColumnRole role = meaningOfWord(word).role;
    if (isAxis(best.role) && isIn(otherQuantityWords, word))
    {
      return {ColumnRole::Label};
    }
    const bool agrees = role == best.role || (isAxis(best.role) && isAxis(role)) ||
                        (!isAxis(best.role) && onlyQualifiesName(word));
    best.isLoose = best.isLoose || !agrees;
  }
  return best;
}

} // namespace

std::string_view nameOf(ColumnRole role)
{
  return firstOf(namesOfRole.at(static_cast<std::size_t>(role)));
}

ColumnMeaning meaningOfColumn(std::string_view name)
{
  const std::size_t bracket = std::min(name.find_first_of("(["), name.size());
  std::vector<std::string> words = wordsOfName(name.substr(0, bracket));
  std::string whole;
  for (const std::string& word : words)
  {
    whole += word;
  }
  const std::size_t ownWords = words.size();
  std::string unit;
  for (const std::string& word : wordsOfName(name))
  {
    unit = lengthUnitOf(word).empty() ? unit : lengthUnitOf(word);
  }
  for (const std::string& word : wordsOfName(name.substr(bracket)))
  {
    if (ownWords > 0 && word.size() > 1 && meaningOfWord(word).role < ColumnRole::Z)
    {
      words.push_back(word);
    }
  }
  ColumnMeaning meaning = words.size() == ownWords ? meaningOfWord(whole) : ColumnMeaning();
  std::erase_if(words,
                [](const std::string& word) {
                  return isDigit(word[0]) || isIn(fillerWords, word) || !lengthUnitOf(word).empty();
                });
  if (meaning.role == ColumnRole::Unknown && !words.empty())
  {
    meaning = meaningOfWords(words);
  }
  meaning.lengthUnit = unit;
  return meaning;
}

bool onlyQualifiesName(std::string_view word)
{
  const std::vector<std::string> words = wordsOfName(word);
  return words.size() == 1 &&
         (isIn(" name id no nr number coordinate coord position value ms ", words[0]) ||
          !lengthUnitOf(words[0]).empty());
}

} // namespace kerf
