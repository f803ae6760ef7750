// Parton densities, for Python.
#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <string>
#include <vector>

#include "python/bindings.hpp"
#include "scan/input/lhapdf.hpp"

namespace bfkl {
namespace {

/// At each pair of x and a scale in GeV: x g, and the sum of x (q + qbar). They are frozen below the set's
/// least scale.
std::vector<std::array<double, 2>> parton_densities(const std::string& set,
                                                    const std::vector<std::array<double, 2>>& places) {
  const auto tables = read_parton_set(set).tables;
  std::vector<std::array<double, 2>> densities;
  for (const auto [x, Q] : places) {
    const auto terms = tables->flavour_terms(std::log(x), std::log(std::max(Q, tables->Q_min())));
    densities.push_back({terms[0], 9.0 / 4 * std::accumulate(terms.begin() + 1, terms.end(), 0.0)});
  }
  return densities;
}

}  // namespace

void bind_partons(py::module_& module) {
  module.def("parton_densities", &parton_densities);
}

}  // namespace bfkl
