#include "scan/input/table.hpp"

#include <doctest/doctest.h>

#include <cmath>

#include "inputs.hpp"

namespace bfkl {
namespace {

using Numbers = std::vector<double>;
using Texts = std::vector<std::string>;

TEST_CASE("a download from HEPData gives each of its tables, with errors in percent and missing ones") {
  const std::string header = "DY,VALUE,stat +,\"sys,total +\"\n";
  const std::vector<input::Table> tables = input::parse_tables(
      "#: name: Table 1\n#: description: Bins of 1, 2 and 3.\n\n#: SQRT(S) [GEV],,,7000.0\n" + header +
          "3.5,-20,0.001,5.0%\n4.5,0.027,-,0.004\n\n#: SQRT(S) [GEV],,,2760.0\n" + header +
          "3.5,8,1,1\n\nDY,RATIO\n1,2\n\n",
      "t.csv");
  REQUIRE(tables.size() == 3);
  CHECK(tables[0].header == Texts{"DY", "VALUE", "stat +", "sys,total +"});
  CHECK(tables[0].notes.back() == "#: SQRT(S) [GEV],,,7000.0");
  CHECK(tables[0].rows.back().line == 7);
  CHECK(tables[0].numbers(3, {.percent_of = 1}) == Numbers{1, 0.004});
  CHECK(std::isnan(tables[0].numbers(2, {.optional = true}).back()));
  CHECK_THROWS_WITH(tables[0].numbers(2), "t.csv:7: stat +: '-' is not a number");
  CHECK_THROWS_WITH(tables[0].numbers(3), "t.csv:6: sys,total +: '5.0%' is not a number");
  CHECK(tables[1].notes == Texts{"#: SQRT(S) [GEV],,,2760.0"});
  CHECK(tables[1].numbers(1) == Numbers{8});
  CHECK(tables[2].header_line == 13);
}

TEST_CASE("columns of text and of numbers are found by name") {
  const input::Table table = input::parse_table(
      "# 50 < W < 150, 2 sets\nexperiment,set,note,t,T\nH1,d03,\"a \"\"b\"\", c\",2,3\nZEUS 1,d04,5\",4,5\n",
      "t.csv");
  CHECK(table.rows[0].cells[table.column("NOTE")] == "a \"b\", c");
  CHECK(table.rows[1].cells == Texts{"ZEUS 1", "d04", "5\"", "4", "5"});
  CHECK(table.numbers(table.column("T")) == Numbers{3, 5});
  CHECK_THROWS_WITH(table.column("x"), "t.csv:2: one column must be named x, but 0 are");
}

TEST_CASE("a table needs no header") {
  for (const char* text : {"1,2.5\n3,4", "My 2 data sets\n1 2.5\n3 4", "#0,7\n1, 2.5\n3 ,4", "1\t2,5\n3\t\t4",
                           "Title;\n1;2,5\n3;4\n\nSource: mine"}) {
    CAPTURE(text);
    const input::Table table = input::parse_table(text, "t.csv");
    CHECK(table.header.empty());
    CHECK(table.numbers(0) == Numbers{1, 3});
    CHECK(table.numbers(1) == Numbers{2.5, 4});
  }
}

TEST_CASE("no row is dropped or misread without a word") {
  const auto read = [](const char* text) {
    const input::Table table = input::parse_table(text, "t.csv");
    table.numbers(0);
    table.numbers(1);
  };
  using doctest::Contains;
  CHECK_THROWS_WITH(read("y,mine\n1,950.5\n2,\"1,300\""), Contains(":3: mine: 1,300 may have a thousands"));
  CHECK_THROWS_WITH(read("y,mine\n1,5\n#N/A,7\n3,9"), Contains(":3: y: '#N/A' is not"));
  CHECK_THROWS_WITH(read("y,mine\n1,5\n\n#N/A,#N/A"), Contains(":4: y: '#N/A' is not"));
  CHECK_THROWS_WITH(read("1,x\n2,5\n3,9"), Contains(":1: column 2: 'x' is not"));
  CHECK_THROWS_WITH(read("1 250;2 500\n2;5\n3;9"), Contains(":1: column 1: '1 250' is not"));
  CHECK_THROWS_WITH(read("x;y\n1;2\n3;1.250"), Contains(":3: y: 1.250 may have a thousands"));
  CHECK_THROWS_WITH(read("x,y\n1,2\n\nmore\n3,4"), Contains(":5: a second table"));
  CHECK_THROWS_WITH(read("x,y\n1,2\n3,4 \xb5"), Contains(":3: this is not text in UTF-8: save it as UTF-8"));
}

}  // namespace
}  // namespace bfkl
