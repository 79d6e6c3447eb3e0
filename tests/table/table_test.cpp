#include <gtest/gtest.h>

#include <array>

#include "api/helpers.hpp"
#include "read/table/reader.hpp"
#include "read/table/text.hpp"
#include "read/table/writer.hpp"
#include "support/random.hpp"

namespace oddsmith::table {
namespace {

using Rows = std::vector<std::vector<std::string>>;

Rows read(const std::string& text, bool allow_blanks = false) {
  const Source source{"t.csv", text};
  const Limits limits;
  Rows rows;
  for (Reader reader(source, limits, allow_blanks); reader.next();) {
    reader.require_at_most(9);
    rows.emplace_back(reader.cells().begin(), reader.cells().end());
  }
  return rows;
}

TEST(Table, ReadsOneTableHoweverItIsSaved) {
  const Rows expected{{"a", "b c"}, {"1", "2"}, {"3", "4"}};
  for (const char* text :
       {"a,b c\n1,2\n3,4", "a;b c\n1;2\n3;4\n", "a\tb c\n1\t2\n3\t4\n", "a|b c\n1|2\n3|4\n",
        "sep=;\na;b c\n1;2\n3;4\n", "\"a\", \"b c\"\n 1 , 2 \n\n   \n3,4\n,\n",
        "Report\na,b c\n1,2\n3,4\n", "Report,\n,\na,b c\n1,2\n3,4\n",
        "# Exported: today, at noon\na,b c,\n1,2,\n3,4,\n"}) {
    EXPECT_EQ(read(text), expected) << text;
  }
  EXPECT_EQ(read("a \"b c\"\n# note\n  1 \t2\n3   4 \n", true), expected);
}

TEST(Table, KeepsWhatOnlyLooksLikeACommentATitleOrASeparator) {
  EXPECT_EQ(read("#tag,b\n# c,d\n"), (Rows{{"#tag", "b"}, {"# c", "d"}}));
  EXPECT_EQ(read("a,\nb,c\n"), (Rows{{"a"}, {"b", "c"}}));
  EXPECT_EQ(read("a;0,5\nb;0,25\n"), (Rows{{"a", "0,5"}, {"b", "0,25"}}));
  EXPECT_EQ(read("1 2 0,5\n2 3 0,25\n", true), (Rows{{"1", "2", "0,5"}, {"2", "3", "0,25"}}));
  EXPECT_EQ(read("New York,Los Angeles\n", true), (Rows{{"New York", "Los Angeles"}}));
  EXPECT_EQ(read("\"Big\" Jim,5\" disk\n"), (Rows{{"\"Big\" Jim", "5\" disk"}}));
}

TEST(Table, NamesTheLineOfABadRow) {
  const auto line = [](const char* text) {
    return testing::error_of([&] { return read(text); }).where().line;
  };
  EXPECT_EQ(line("a,\"two\nlines\"\n\nb,\"open\nc,d\n"), 4);
  EXPECT_EQ(line("a,\"open\nb,\"c\"\n"), 1);
  EXPECT_EQ(line("a,b\n1,2,3,4,5,6,7,8,9,10\n"), 2);
}

TEST(Table, ReadsBackWhatItWrites) {
  constexpr std::array pieces{"a", "1", " ", ",", ";", "\t", "\"", "\n",
                              "=", "-", "'", "#", "é", "@",  "|"};
  for (std::uint64_t seed = 0; seed < testing::seeds(2000); ++seed) {
    Random random(seed);
    Rows rows(1 + random.below(4), std::vector<std::string>(1 + random.below(4)));
    std::string text;
    for (std::vector<std::string>& row : rows) {
      for (std::string& cell : row) {
        for (std::uint32_t n = 1 + random.below(4); n > 0; --n)
          cell += pieces[random.below(pieces.size())];
      }
      append_row(text, row);
    }
    ASSERT_EQ(read(text), rows) << "seed " << seed << ":\n" << text;
  }
}

TEST(Table, WritesNoFormula) {
  std::string text;
  append_row(text, std::array{"=1+2", "@cmd", "-3.5", "+a", "plain"});
  EXPECT_EQ(text, "'=1+2,'@cmd,-3.5,'+a,plain\n");
}

TEST(Number, ReadsSpreadsheetForms) {
  for (const char* text : {"0.07", "0,07", "7%", "7 %", "7e-2", "7,0E-2", "+.07"}) {
    EXPECT_EQ(parse_number(text, Decimal::unknown), 0.07) << text;
  }
  for (const char* text : {"-1,234.5", "-1.234,5", "\u22121\u00A0234,5"}) {
    EXPECT_EQ(parse_number(text, Decimal::unknown), -1234.5) << text;
  }
  for (const char* text :
       {"", "nan", "inf", "1e999", "12 kg", "1,234", "1.2.3", "-", "%", "0x10"}) {
    EXPECT_EQ(parse_number(text, Decimal::unknown), std::nullopt) << text;
  }
  EXPECT_EQ(parse_number("1,234", Decimal::point), 1234);
  EXPECT_EQ(parse_number("1,234", Decimal::comma), 1.234);
  EXPECT_EQ(evident_mark("0,125"), Decimal::comma);
  EXPECT_EQ(evident_mark("1.250"), Decimal::unknown);
}

}  // namespace
}  // namespace oddsmith::table
