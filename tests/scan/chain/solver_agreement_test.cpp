// The sampler against the solver, where no table has the answer.
#include <doctest/doctest.h>

#include "physics/ends.hpp"
#include "solver/solver.hpp"
#include "support/agreement.hpp"
#include "support/instruction_sets.hpp"
#include "support/models.hpp"
#include "support/run_point.hpp"

namespace bfkl::test {
namespace {

void check_against(const PointSummary& point, const SolvedPoint& solved) {
  check_agrees("total", point.estimate(point.main), solved.total);
  check_agrees("sigma", point.estimate("acceptance.sigma"), solved.total);
  check_agrees("slope", point.estimate("slope"), solved.slope);
  // An outcome that no trial happened to have is in no error.
  const double unseen = 4 / *point.number("effective_ladders");
  check_agrees("multiplicity", point.estimate("multiplicity"), solved.multiplicity, unseen);
  if (solved.cos_m_phi[0]) check_agrees("cos_phi", point.estimate("cos_phi"), solved.cos_m_phi[0], unseen);
}

}  // namespace

TEST_SUITE("slow") {
  TEST_CASE("a distorted guide and a poor bound cost time and change no result") {
    for (const NamedPoint& named : points_of_each_kind()) {
      CAPTURE(named.name);
      PointSpec spec = spec_of(named.model, named.Y, 400'000);
      const SolvedPoint solved = solve_point(spec.model, spec.Y);
      const PointSummary guided = run_point(spec);
      spec.guide_distortion = 1;
      spec.bound_factor = 0.3;
      const PointSummary distorted = run_point(spec, 1, 2);
      check_against(guided, solved);
      check_against(distorted, solved);
      CHECK(*distorted.number("effective_ladders") < 0.95 * *guided.number("effective_ladders"));
    }
  }

  TEST_CASE("a second rung that only just fits is in the slope") {
    const Model model = model_with([](Model& m) { m.alpha_s = 0.2, m.dy_min = 1; });
    for (const double Y : {3.00002, 3.0001, 3.001, 3.01, 3.03}) {
      CAPTURE(Y);
      check_against(run_point(spec_of(model, Y, 40'000)), solve_point(model, Y));
    }
  }

  TEST_CASE("every instruction set agrees with the solver") {
    const PointSpec spec = spec_of({}, 15, 200'000);
    const SolvedPoint solved = solve_point(spec.model, spec.Y);
    on_each_instruction_set([&] { check_against(run_point(spec), solved); });
  }

  TEST_CASE("the fits of the paper's figures agree with the solver's") {
    const PointSpec spec = spec_of({}, 20, 500'000);
    const PointSummary sampled = run_point(spec);
    const PointSummary solved = solved_point(spec);
    check_agrees("diffusion_slope", sampled.estimate("fits.diffusion_slope"),
                 solved.estimate("fits.diffusion_slope"));
    check_agrees("diffusion_offset", sampled.estimate("fits.diffusion_offset"),
                 solved.estimate("fits.diffusion_offset"));
    check_agrees("c0", sampled.estimate("fits.c0"), solved.estimate("fits.c0"));
    check_agrees("c1", sampled.estimate("fits.c1"), solved.estimate("fits.c1"));
    CHECK(solved.estimate("fits.c1")->error < 0.1 * sampled.estimate("fits.c1")->error);
  }

  TEST_CASE("the profiles agree with the solver's") {
    for (const NamedPoint& named : points_of_each_kind()) {
      if (named.model.dy_min > 0 || named.model.constraint != Constraint::none) continue;
      CAPTURE(named.name);
      PointSpec spec = spec_of(named.model, named.Y, 300'000);
      spec.bins = 5;
      const PointSummary sampled = run_point(spec);
      const SolvedProfile solved = *solve_point(spec.model, spec.Y, {spec.bins, false}).profile;
      for (std::size_t i = 0; i <= spec.bins; ++i) {
        CAPTURE(i);
        check_agrees("density", sampled.curve("profile.density")[i], solved.density[i]);
        check_agrees("hard_fraction", sampled.curve("profile.hard_fraction")[i], solved.hard_fraction[i],
                     1e-5);
        if (!ends_of(spec.model).are_free())
          check_agrees("abs_log_q", sampled.curve("profile.abs_log_q")[i], solved.abs_log_q[i], 1e-9);
      }
    }
  }
}

}  // namespace bfkl::test
