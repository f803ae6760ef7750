// Real chains for the rows of the tables of exact values.
#pragma once

#include <doctest/doctest.h>

#include <cmath>

#include "support/agreement.hpp"
#include "support/reference.hpp"
#include "support/run_point.hpp"

namespace bfkl::test {

/// Checks each column that names an estimate. `accuracy` is the table's own, as a share of its values.
inline PointSummary check_reference(const ReferenceRow& row, const Model& model, std::uint64_t samples,
                                    double accuracy) {
  CAPTURE(row.line);
  PointSpec spec = spec_of(model, row["Y"], samples);
  spec.stored_ladders = 0;
  PointSummary point = run_point(spec);
  for (const auto& [result, value] : point.entries()) {
    const std::string name(result->name);
    if (!row.has(name)) continue;
    check_agrees(name.c_str(), point.estimate(name), row[name], accuracy * std::abs(row[name]));
    CHECK(!warns_of(point, name));
  }
  return point;
}

/// For photons.csv, whose values hold for Q far above mu.
inline Model photons_of(const ReferenceRow& row) {
  Model model = row.model();
  const auto photon = [&](std::size_t end, double Q) {
    return VirtualPhoton{
        row.cells.at("polarisations")[end] == 'T' ? Polarisation::transverse : Polarisation::longitudinal, Q};
  };
  const double Q_b = 1e5 * model.mu;
  model.impact = ImpactFactors{photon(0, row["Q_a_over_Q_b"] * Q_b), photon(1, Q_b)};
  return model;
}

}  // namespace bfkl::test
