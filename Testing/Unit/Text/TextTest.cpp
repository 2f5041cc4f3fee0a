#include "Testing/Unit/InputErrors.h"
#include "Text/Encoding.h"
#include "Text/Scanner.h"
#include "Text/Table.h"

namespace kerf
{
namespace
{

std::string widened(std::u16string_view text, std::size_t width, bool bigEndian)
{
  std::string bytes;
  for (const char32_t unit : text)
  {
    for (std::size_t k = 0; k < width; ++k)
    {
      bytes += static_cast<char>(unit >> 8 * (bigEndian ? width - 1 - k : k));
    }
  }
  return bytes;
}

std::vector<double> numbersOf(const Table& table)
{
  std::vector<double> numbers;
  for (std::size_t row = 0; row < table.rowCount(); ++row)
  {
    for (std::size_t column = 0; column < table.fieldCount(row); ++column)
    {
      numbers.push_back(table.number(row, column));
    }
  }
  return numbers;
}

} // namespace

TEST(Encoding, EveryFormGivesTheSameText)
{
  std::vector<std::string> forms = {"Düse €\n1 2\n",
                                    "\xef\xbb\xbf"
                                    "Düse €\r\n1\u00a02\r\n",
                                    "D\xfcse \x80\r1 2\r\x1a"};
  for (const std::size_t width : {2, 4})
  {
    for (const bool bigEndian : {false, true})
    {
      forms.push_back(widened(u"\ufeffDüse €\r\n1 2\r\n", width, bigEndian));
      forms.push_back(widened(u"Düse €\n1 2\n", width, bigEndian));
    }
  }
  for (const std::string& bytes : forms)
  {
    EXPECT_EQ(decodeText(bytes, "a"), "Düse €\n1 2\n");
  }
}

TEST(Encoding, RefusesWhatIsNotText)
{
  EXPECT_THAT([] { decodeText({"abc\0defgh", 9}, "a"); }, refusesWith("binary"));
  EXPECT_THAT([] { decodeText(widened(u"\ufeffab", 2, false) + 'c', "a"); }, refusesWith("cut"));
  EXPECT_THAT([] { decodeText(widened(u"\ufeffa\xd800", 2, true), "a"); }, refusesWith("damaged"));
}

TEST(Words, NumbersInEverySpelling)
{
  for (const char* word : {"-1500", "-1.5e3", "-1.5D+03", "-.15d4", "-1,5E3", "−1500.", "-1.5+003"})
  {
    EXPECT_EQ(parseNumber(word), -1500.0) << word;
  }
  EXPECT_EQ(parseNumber("+0.1"), 0.1);
  for (const char* word : {"", "-", "+-1", "1e", "1,", "1,2,3", "1.234,5", "1-2", "0x10", "1e999"})
  {
    EXPECT_EQ(parseNumber(word), std::nullopt) << word;
  }
  EXPECT_EQ(parseInteger("+7"), 7);
  EXPECT_EQ(parseInteger("7.5"), std::nullopt);
}

TEST(Scanner, SkipsCommentsAndNamesTheLine)
{
  Scanner in("# title\n\nV\t1.5 # remark\nv nan\nv", "a.obj", "#");
  ASSERT_TRUE(in.nextLine());
  in.keyword("v");
  EXPECT_EQ(in.number("x"), 1.5);
  EXPECT_TRUE(in.atLineEnd());
  const auto nextVertex = [&]
  {
    in.nextLine();
    in.word();
    in.number("x");
  };
  EXPECT_THAT(nextVertex, refusesWith("a.obj, line 4: expected x, found \"nan\"."));
  EXPECT_THAT(nextVertex, refusesWith("cut short"));
}

TEST(Table, EveryFormGivesTheSameNumbers)
{
  for (const char* text :
       {"1.5 2\n3 -4", "NACA 63 412\n 1.5\t\t2\n\n3 -4 # last\n", "x,y\n1.5, 2\n,\n3,-4,\n",
        "sep=;\nTitle;;\nx;y\n1,5;2\n;\n3;-4\n", "1,5\t2\n% remark\n3\t-4\n",
        "\"x\",\"y\"\n\"1,5\",\"2\"\n\"3\",\"-4\"\n", "1.5|2\n3|-4"})
  {
    EXPECT_THAT(numbersOf(Table(text, "a")), testing::ElementsAre(1.5, 2, 3, -4)) << text;
  }
}

TEST(Table, KeepsTitlesNamesAndGaps)
{
  const Table table("Survey\n,Well,X (m),y\n0,A 1,1,2\n\n1,\"B,2\",3,4\n", "a", {3, true});
  EXPECT_EQ(table.titles().front(), "Survey");
  EXPECT_EQ(table.findColumn({"east", "x"}), 2);
  EXPECT_EQ(table.field(1, 1), "B,2");
  EXPECT_FALSE(table.followsBlankLine(0));
  EXPECT_TRUE(table.followsBlankLine(1));
  EXPECT_EQ(Table("y,x,\nm,m,-\n1,2,3\n", "a").findColumn({"x"}), 1);
  EXPECT_EQ(Table("# y x\n1 2\n", "a").findColumn({"x"}), 1);
}

TEST(Table, ABrokenFirstRowIsNoTitle)
{
  for (const char* text : {"y,x\nabout 0,0\n0,4\n", "y,x\n,0\n0,4\n", "title\nn/a 0\n0 4\n"})
  {
    EXPECT_THAT([&] { Table(text, "a"); }, refusesWith("line 2: cannot read")) << text;
  }
  EXPECT_EQ(Table("NACA 0012\nx y\n1 0\n", "a").rowCount(), 1);
}

TEST(Table, SumsBelowTheRowsAreNoRows)
{
  const Table table("id,x,y\n1,0,3\n2,4,1\nTotal,4,4\nMean:,2,2\n", "a", {2, true});
  Progress progress;
  table.warnOfDoubtfulNumbers(progress);
  EXPECT_EQ(table.rowCount(), 2);
  EXPECT_THAT(progress.warnings(), testing::Contains(testing::HasSubstr("line 4: the row")));
}

TEST(Table, RefusesWhatIsAmbiguousOrBroken)
{
  EXPECT_THAT([] { Table("1,5;2\n1.234;3\n", "a"); }, refusesWith("line 2: the numbers"));
  EXPECT_THAT([] { Table("1.234,5;2\n1;3\n", "a"); }, refusesWith("line 1"));
  EXPECT_THAT([] { numbersOf(Table("1 2\n3 x\n5 6", "a")); }, refusesWith("line 2"));
  EXPECT_THAT(
    [] {
      numbersOf(Table("x,y,z\n#N/A,2,3\n4,5,6\n", "a", {3, true}));
    },
    refusesWith("line 2"));
  EXPECT_THAT([] { Table("1.234,5;2.345,6\n", "a"); }, refusesWith("thousands"));
  EXPECT_THAT([] { Table("words\n", "a"); }, refusesWith("no row"));
}

} // namespace kerf
