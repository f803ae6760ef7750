#include "scan/plan/quantities.hpp"

#include <doctest/doctest.h>

using namespace bfkl;

TEST_CASE("time limits are read as seconds or as a clock") {
  CHECK(parse_seconds("90") == 90.0);
  CHECK(parse_seconds("0.5") == 0.5);
  CHECK(parse_seconds("02:30") == 150.0);
  CHECK(parse_seconds("36:00:01") == 129'601.0);
  CHECK(parse_seconds("2-01:00:00") == 176'400.0);
  for (const char* text : {"", "0", "-5", "1:-5", "1:", ":1", "1:2:3:4", "1-2", "10s", "1,5", "nan", "inf"}) {
    CAPTURE(text);
    CHECK(!parse_seconds(text));
  }
}

TEST_CASE("times and sizes get a fitting unit") {
  CHECK(format_seconds(0.0123) == "0.012 s");
  CHECK(format_seconds(600) == "10 min");
  CHECK(format_seconds(9000) == "2.5 h");
  CHECK(format_bytes(999) == "999 B");
  CHECK(format_bytes(999'900) == "1 MB");
  CHECK(format_bytes(5.25e12) == "5.25 TB");
}
