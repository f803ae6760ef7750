#include "scan/plan/roll_call.hpp"

#include <doctest/doctest.h>

using namespace bfkl;

namespace {

/// The ranks that fall silent meanwhile.
std::vector<std::size_t> let_pass(RollCall& roll, int seconds) {
  std::vector<std::size_t> all;
  for (int step = 0; step < 4 * seconds; ++step) {
    for (const std::size_t rank : roll.advance(0.25)) all.push_back(rank);
  }
  return all;
}

}  // namespace

TEST_CASE("only a rank that owes a report falls silent, once, and it may come back") {
  RollCall roll(4, 10);
  CHECK(let_pass(roll, 9).empty());
  CHECK_FALSE(roll.hear(1));
  CHECK_FALSE(roll.hear(2));
  roll.expect(2);
  CHECK(let_pass(roll, 2) == std::vector<std::size_t>{3});
  CHECK(let_pass(roll, 100) == std::vector<std::size_t>{2});
  CHECK(roll.shortest_silence() == 102);
  CHECK(roll.hear(2));
  CHECK(roll.silent() == std::set<std::size_t>{3});
}

TEST_CASE("a job that was suspended whole has no silent ranks") {
  RollCall roll(3, 10);
  CHECK(roll.advance(3600).empty());
  CHECK(let_pass(roll, 5).empty());
}
