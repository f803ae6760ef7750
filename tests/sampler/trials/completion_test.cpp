// The tiles that complete ladders, against plain scalar code.
#include "sampler/trials/completion.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <optional>
#include <tuple>

#include "physics/kernel.hpp"
#include "sampler/trials/exact_sampler.hpp"
#include "support/instruction_sets.hpp"
#include "support/models.hpp"
#include "support/sequence.hpp"

namespace bfkl::test {
namespace {

constexpr Stream some_stream{4, 5, 6};

std::vector<NamedPoint> points_to_complete() {
  std::vector<NamedPoint> points = points_of_each_kind();
  const ImpactTable far{{1e5, 1e10, 1e11}, {1e-9, 0, 1}};
  points.push_back({"far above mu", model_with([&](Model& m) { m.impact = {far, far}; }), 2});
  points.push_back({"long", {}, 200});
  return points;
}

/// Whether `part`'s ladders are the first of `whole`, bit for bit.
bool begins_with(const CompleteLadders& whole, const CompleteLadders& part) {
  const auto agrees = [&](auto column) {
    return (part.*column).size() <= (whole.*column).size() &&
           std::equal((part.*column).begin(), (part.*column).end(), (whole.*column).begin());
  };
  using C = CompleteLadders;
  return agrees(&C::trial) && agrees(&C::weight) && agrees(&C::offset) &&
         std::ranges::all_of(std::array{&C::dy, &C::qx, &C::qy, &C::y, &C::kx, &C::ky}, agrees);
}

/// Whether each gluon lies between its propagators and is their difference, and the intervals fill Y.
bool closes(const CompleteLadders& ladders, std::size_t index, double Y) {
  Ladder ladder;
  ladders.copy_to(index, ladder);
  double y = ladder.propagators[0].dy;
  for (std::size_t i = 0; i < ladder.gluons.size(); ++i) {
    const auto [before, after, k] =
        std::tuple(ladder.propagators[i], ladder.propagators[i + 1], ladder.gluons[i]);
    const double miss = std::hypot(before.qx - after.qx - k.kx, before.qy - after.qy - k.ky);
    const double size = std::hypot(before.qx, before.qy) + std::hypot(after.qx, after.qy);
    if (!(miss < 1e-12 * size && std::abs(k.y - y) < 1e-12 * Y)) return false;
    y += after.dy;
  }
  return std::abs(y - Y) < 1e-12 * Y;
}

}  // namespace

TEST_CASE("a complete ladder depends neither on its neighbours nor on its way through radial ladders") {
  for (const NamedPoint& point : points_to_complete()) {
    CAPTURE(point.name);
    ExactSampler sampler(point.model, point.Y);
    CompleteLadders all, some;
    RadialLadders radial;
    sampler.sample(some_stream, 0, 100);
    sampler.extract_accepted(100, all);
    REQUIRE(all.size() > 20);
    sampler.extract_accepted(100, radial);
    complete_ladders(point.model, some_stream, radial, 100, some);
    CHECK((some.size() == all.size() && begins_with(all, some)));
    sampler.sample(some_stream, 0, 50);
    for (const std::size_t most : {0, 1, 7}) {
      sampler.extract_accepted(most, some);
      CHECK((some.size() == most && begins_with(all, some)));
    }
  }
}

TEST_CASE("each gluon has the angle of its random number, and is exact where q - q' would cancel" *
          doctest::test_suite("slow")) {
  double softest = 1;
  for (const NamedPoint& point : points_to_complete()) {
    CAPTURE(point.name);
    ExactSampler sampler(point.model, point.Y);
    CompleteLadders ladders;
    RadialLadders radial;
    sampler.sample(some_stream, 0, 64);
    sampler.extract_trials(64, ladders);
    sampler.extract_trials(64, radial);
    for (std::size_t j = 0; j < ladders.size(); ++j) {
      const RandomBlock seed = random_block(some_stream, Purpose::azimuths, ladders.trial[j], 0);
      PlainSequence words{seed[0], seed[1], seed[2]};
      for (std::size_t i = 0; i < ladders.gluons(j); ++i) {
        const std::size_t at = ladders.offset[j] + i;
        const RungMomenta rung{radial.q[at], radial.q[at + 1], radial.step[at]};
        const double turn = ((words.next() >> 9) + 0.5) * 0x1p-22 - 1;
        const double phi = 2 * std::atan(rung.cauchy_width() * std::tan(std::numbers::pi / 2 * turn));
        const std::complex expected(2 * rung.next_q * std::pow(std::sin(phi / 2), 2) - rung.step,
                                    -rung.next_q * std::sin(phi));
        const std::complex direction = std::complex(ladders.qx[at], ladders.qy[at]) / rung.q;
        const std::complex found = std::complex(ladders.kx[at - j], ladders.ky[at - j]) / direction;
        REQUIRE(std::abs(found - expected) < 1e-6 * std::abs(expected));
        softest = std::min(softest, std::abs(expected) / rung.q);
      }
    }
  }
  CHECK(softest < 1e-10);
}

namespace {

std::vector<NamedPoint> points_of_both_orders() {
  std::vector<NamedPoint> points = points_to_complete();
  points.push_back({"resummed", model_with([](Model& m) { m.kernel = KernelKind::nll_resummed; }), 20});
  return points;
}

CompleteLadders first_accepted(const NamedPoint& point) {
  ExactSampler sampler(point.model, point.Y, {.target = whole_ladders(point.model)});
  CompleteLadders ladders;
  sampler.sample(some_stream, 0, 100);
  sampler.extract_accepted(100, ladders);
  REQUIRE(ladders.size() > 20);
  return ladders;
}

}  // namespace

TEST_CASE("complete ladders close on every instruction set") {
  for (const NamedPoint& point : points_of_both_orders()) {
    CAPTURE(point.name);
    on_each_instruction_set([&] {
      const CompleteLadders ladders = first_accepted(point);
      for (std::size_t j = 0; j < ladders.size(); ++j) REQUIRE(closes(ladders, j, point.Y));
    });
  }
}

TEST_CASE("complete ladders have the same bits on the instruction sets that fuse" * BFKL_SAME_BITS) {
  for (const NamedPoint& point : points_of_both_orders()) {
    CAPTURE(point.name);
    check_same_bits([&] { return first_accepted(point); },
                    [](const auto& a, const auto& b) { return a.size() == b.size() && begins_with(a, b); });
  }
}

TEST_CASE("the bound of even weights rejects few trials, and leaves few ladders above it") {
  ExactSampler sampler({}, 50);
  double accepted = 0, above = 0;
  constexpr std::size_t trials = 20 * max_batch;
  for (std::size_t first = 0; first < trials; first += max_batch) {
    sampler.sample(some_stream, first, max_batch, Kept::ladders);
    for (std::size_t i = 0; i < max_batch; ++i) {
      accepted += sampler.batch().accepted_weight[i] != 0 ? 1 : 0;
      above += sampler.batch().accepted_weight[i] > 1 ? 1 : 0;
    }
  }
  CHECK(accepted > 0.75 * trials);
  CHECK(above < 0.08 * accepted);
}

}  // namespace bfkl::test
