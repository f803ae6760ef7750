#include "core/random.hpp"

#include <doctest/doctest.h>

#include <set>
#include <tuple>
#include <vector>

using namespace bfkl;

TEST_CASE("a block is Philox4x32-10's published answer") {
  CHECK(random_block({}, Purpose::rungs, 0, 0) ==
        RandomBlock{0x6627e8d5, 0xe169c58d, 0xbc57ac4c, 0x9b00dbd8});
}

TEST_CASE("purposes, steps and trials past 2^32 have their own numbers") {
  const std::set<RandomBlock> blocks{
      random_block({}, Purpose::rungs, 0, 0),          random_block({}, Purpose::ends, 0, 0),
      random_block({}, Purpose::rungs, 1, 0),          random_block({}, Purpose::rungs, 0, 1),
      random_block({}, Purpose::rungs, 1ULL << 32, 0), random_block({0, 0, 1}, Purpose::rungs, 0, 0)};
  CHECK(blocks.size() == 6);
}

TEST_CASE("identities that differ in a word, in order or in length name different streams") {
  std::set<std::tuple<std::uint32_t, std::uint32_t>> keys;
  for (const auto& identity :
       std::vector<std::vector<std::uint64_t>>{{}, {0}, {0, 0}, {1, 2}, {2, 1}, {1, 3}}) {
    const Stream stream = make_stream(identity);
    keys.emplace(stream.key0, stream.key1);
  }
  CHECK(keys.size() == 6);
}
