#include "scan/plan/piece.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <random>
#include <vector>

using namespace bfkl;

namespace {

Piece stretch(std::uint64_t chain, std::uint64_t from, std::uint64_t to) {
  return {.chain = chain, .trials_before = from, .trials = to};
}

std::vector<Piece> unbroken(std::vector<Piece> pieces) {
  keep_unbroken(pieces);
  return pieces;
}

}  // namespace

TEST_CASE("what follows a lost piece is dropped") {
  CHECK(unbroken({stretch(0, 0, 10), stretch(0, 20, 30), stretch(1, 10, 20)}) ==
        std::vector{stretch(0, 0, 10)});
}

TEST_CASE("of attempts that cut a chain differently, the furthest wins in any order") {
  std::vector pieces{stretch(0, 0, 10),  stretch(0, 10, 25), stretch(0, 10, 20), stretch(0, 20, 40),
                     stretch(0, 30, 50), stretch(0, 0, 10),  stretch(1, 0, 5)};
  std::mt19937 random(1);
  for (int shuffle = 0; shuffle < 20; ++shuffle) {
    std::shuffle(pieces.begin(), pieces.end(), random);
    CHECK(unbroken(pieces) ==
          std::vector{stretch(0, 0, 10), stretch(0, 10, 20), stretch(0, 20, 40), stretch(1, 0, 5)});
  }
}

TEST_CASE("of two copies of a chain, the one with more ladders is kept") {
  const Piece fuller{.source = 1, .trials = 9, .ladders = 5};
  CHECK(unbroken({{.trials = 9, .ladders = 2}, fuller}) == std::vector{fuller});
}

TEST_CASE("task order is by point, seed and chain") {
  const std::vector<Piece> ordered{{.seed = 1, .chain = 1ULL << 33, .point = 0, .trials = 1},
                                   {.seed = 2, .chain = 0, .point = 0, .trials = 1},
                                   {.seed = 1, .chain = 0, .point = 1, .trials = 1}};
  CHECK(unbroken({ordered.rbegin(), ordered.rend()}) == ordered);
  CHECK(last_piece(ordered, 0, 1, 1ULL << 33) == ordered.data());
  CHECK(last_piece(ordered, 0, 1, 0) == nullptr);
  CHECK(last_piece(ordered, 1, 2, 0) == nullptr);
}

TEST_CASE("a chain is never pieced together from two algorithms") {
  const auto by = [](std::uint16_t algorithm, Piece piece, bool finished = false) {
    piece.algorithm = algorithm;
    piece.finished = finished;
    return piece;
  };
  std::vector pieces =
      unbroken({by(2, stretch(0, 0, 10)), by(2, stretch(0, 10, 30)), by(3, stretch(0, 0, 10)),
                by(2, stretch(1, 0, 40), true), by(3, stretch(1, 0, 10)), by(2, stretch(2, 0, 10)),
                by(3, stretch(2, 10, 40), true)});
  CHECK(restart_unfinished_chains(pieces, 3) == 1);
  CHECK(pieces == std::vector{by(3, stretch(0, 0, 10)), by(2, stretch(1, 0, 40), true)});
}
