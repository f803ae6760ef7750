#include "sampler/metropolis/metropolis.hpp"
#include "support/instruction_sets.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <optional>

#include "core/simd.hpp"
#include "ladder_checks.hpp"
#include "physics/trajectory.hpp"

namespace bfkl::test {
namespace {

constexpr Stream moves_stream{7, 8, 9};

/// More than a tile of ladders, of every length that fits into Y up to 40 rungs, and none.
RadialLadders mixed_batch(const NamedPoint& point) {
  const std::size_t lengths = point.model.dy_min > 0 ? 11 : 41;
  RadialLadders ladders;
  for (std::size_t i = 0; i < 75; ++i) add_wrong_ladder(point.model, point.Y, 7 * i % lengths, ladders);
  return ladders;
}

bool same_bits(const RadialLadders& one, const RadialLadders& other) {
  return one.q == other.q && one.step == other.step && one.dy == other.dy;
}

void check_closure(const NamedPoint& point, const RadialLadders& before, const RadialLadders& after) {
  REQUIRE(after.offset == before.offset);
  for (std::size_t ladder = 0; ladder < after.size(); ++ladder) {
    const std::size_t first = after.offset[ladder];
    const std::size_t last = after.offset[ladder + 1] - 1;
    bool holds =
        after.q[first] == before.q[first] && after.q[last] == before.q[last] && after.step[last] == 0;
    double rapidity = after.dy[last];
    for (std::size_t i = first; i < last; ++i) {
      rapidity += after.dy[i] + used_rapidity(point.model, after.q[i], after.q[i + 1]);
      holds =
          holds && after.dy[i] >= point.model.dy_min && after.q[i] > 0 &&
          std::abs(after.q[i] + after.step[i] - after.q[i + 1]) < 1e-12 * (1 + after.q[i] + after.q[i + 1]);
    }
    CHECK(holds);
    CHECK(rapidity == doctest::Approx(point.Y).epsilon(1e-12));
  }
}

void check_records(const NamedPoint& point, const RadialLadders& ladders, const LadderRecords& records) {
  const Model& model = point.model;
  const Trajectory trajectory(model);
  const auto near = [](double value) { return doctest::Approx(value).epsilon(1e-6); };
  std::vector<std::size_t> seen(records.rows.size());
  for (std::size_t ladder = 0; ladder < ladders.size(); ++ladder) {
    const std::size_t rungs = ladders.rungs(ladder);
    const double* q = &ladders.q[ladders.offset[ladder]];
    const double* dy = &ladders.dy[ladders.offset[ladder]];
    double free = 0, exponent = 0, cos_phi = 1, y = 0, last_rung_y = 0;
    for (std::size_t i = 0; i <= rungs; ++i) {
      free += dy[i] - model.dy_min;
      exponent += trajectory.decay(2 * std::log(q[i])) * (dy[i] - model.dy_min);
      if (i == rungs) break;
      const double mean = q[i] * q[i] + q[i + 1] * q[i + 1] + 1;  // of the kernel's denominator over azimuth
      cos_phi *= 2 * q[i] * q[i + 1] / (mean + std::sqrt(mean * mean - std::pow(2 * q[i] * q[i + 1], 2)));
      const double used = used_rapidity(model, q[i], q[i + 1]);
      y += dy[i] + used;
      const std::size_t entry = records.rows.at(i).first + seen[i]++;
      CHECK((records.ladder[entry] == static_cast<int>(ladder) && records.y[entry] == near(y - used / 2) &&
             records.interval[entry] == near(y - used / 2 - last_rung_y) &&
             records.log_x_before[entry] == near(2 * std::log(q[i])) &&
             records.log_x_after[entry] == near(2 * std::log(q[i + 1]))));
      last_rung_y = y - used / 2;
    }
    CHECK(records.rungs[ladder] == rungs);
    CHECK(records.weight[ladder] == ladders.weight[ladder]);
    CHECK(records.slope[ladder] == near((static_cast<double>(rungs) - exponent) / free));
    CHECK(records.cos_phi[ladder] == near(cos_phi).scale(1e-30));
    CHECK(records.first_log_x[ladder] == near(2 * std::log(q[0])));
  }
  for (std::size_t i = 0; i < seen.size(); ++i)
    CHECK((records.rows[i].size == seen[i] && records.rows[i].first % max_lanes == 0));
}

}  // namespace

TEST_CASE("moved ladders close on both ends and on Y, and their records follow the definitions") {
  for (const NamedPoint& point : model_cases()) {
    INFO(point.name);
    const RadialLadders before = mixed_batch(point);
    RadialLadders ladders = before;
    ladders.weight[3] = 2.5;
    Metropolis metropolis(point.model);
    const MoveCounts counts = metropolis.run(moves_stream, 30, ladders);
    check_closure(point, before, ladders);

    std::uint64_t free_momenta = 0;
    for (std::size_t i = 0; i < ladders.size(); ++i)
      free_momenta += std::max<std::size_t>(ladders.rungs(i), 1) - 1;
    CHECK(counts.momentum.attempted == 30 * free_momenta);
    for (const MoveCount& count : {counts.momentum, counts.block}) {
      CHECK(count.accepted > count.attempted / 10);
      CHECK(count.accepted < count.attempted);
    }

    LadderRecords records;
    metropolis.measure(ladders, records);
    REQUIRE(records.count == ladders.size());
    check_records(point, ladders, records);
  }
}

TEST_CASE("an empty batch is left empty") {
  RadialLadders ladders;
  LadderRecords records;
  Metropolis metropolis(Model{});
  CHECK(metropolis.run(moves_stream, 3, ladders) == MoveCounts{});
  metropolis.measure(ladders, records);
  CHECK((records.count == 0 && records.rows.empty()));
}

TEST_CASE("the bits depend neither on earlier batches nor on how a run is split") {
  for (const NamedPoint& point : model_cases()) {
    RadialLadders whole = mixed_batch(point);
    RadialLadders split = whole;
    RadialLadders earlier;
    for (int i = 0; i < 40; ++i) add_wrong_ladder(point.model, 100, 60, earlier);
    Metropolis(point.model).run(moves_stream, 7, whole);
    Metropolis used(point.model);
    used.run({1, 1, 1}, 2, earlier);
    used.run(moves_stream, 3, split);
    used.run(moves_stream, 4, split, 3);
    CHECK_MESSAGE(same_bits(whole, split), point.name);
  }
}

namespace {

std::pair<RadialLadders, LadderRecords> swept_batch(const NamedPoint& point) {
  std::pair<RadialLadders, LadderRecords> swept{mixed_batch(point), {}};
  Metropolis metropolis(point.model);
  metropolis.run(moves_stream, 6, swept.first);
  metropolis.measure(swept.first, swept.second);
  return swept;
}

}  // namespace

TEST_CASE("every instruction set gives ladders that close") {
  for (const NamedPoint& point : model_cases()) {
    INFO(point.name);
    on_each_instruction_set([&] { check_closure(point, mixed_batch(point), swept_batch(point).first); });
  }
}

TEST_CASE("instruction sets with fused multiply-add give the same bits" * BFKL_SAME_BITS) {
  for (const NamedPoint& point : model_cases()) {
    INFO(point.name);
    check_same_bits([&] { return swept_batch(point); },
                    [](const auto& a, const auto& b) {
                      return same_bits(a.first, b.first) && a.second.slope == b.second.slope &&
                             a.second.cos_phi == b.second.cos_phi;
                    });
  }
}

// Without a Regge factor to speak of, a step between equal momenta far above mu has the density
// 1/(step^2 + 1) of its two kernels, whatever the momenta: half of all steps are below mu.
TEST_CASE("steps of 1e-60 of the momentum are carried exactly") {
  Model model;
  model.q_a = model.q_b = 1e60 * model.mu;
  RadialLadders ladders;
  constexpr std::size_t count = 4000;
  for (std::size_t i = 0; i < count; ++i) add_wrong_ladder(model, 1, 2, ladders);
  Metropolis(model).run(moves_stream, 10, ladders);
  double soft = 0;
  bool closed = true;
  for (std::size_t i = 0; i < count; ++i) {
    soft += std::abs(ladders.step[3 * i]) < 1 ? 1 : 0;
    closed = closed && std::abs(ladders.step[3 * i] + ladders.step[3 * i + 1]) < 1e-10;
  }
  CHECK(closed);
  CHECK(std::abs(soft / count - 0.5) < 4 * 0.5 / std::sqrt(count));
}

}  // namespace bfkl::test
