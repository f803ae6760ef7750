// A coarse solution for psi(q, tau): the weight of the rest of the ladder, with every sign taken as positive.
// Drawing in proportion to it gives the least variance.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "processes/elastic/cells.hpp"

namespace bfkl::elastic {

/// The guide's tables hold for one era each. Two eras make an octave of 1 + 8 tau.
inline std::size_t era_at(double tau) {
  return (std::bit_cast<std::uint64_t>(1 + 8 * tau) - std::bit_cast<std::uint64_t>(1.0)) >> 51;
}

double era_start(std::size_t era);

/// How much the guide smooths a meson's impact factor; see `Reduced::end_factor`.
constexpr double end_blur = 0.2;

/// The middle of one bin of t and one of u.
struct SampleRung {
  double weight = 0;  ///< of the bin, without its coupling, for a function that is stored times sqrt(P)
  std::array<CellShare, 4> end{};
};

/// The rungs from a cell's middle, by their bin of u.
std::array<SampleRung, bin_count> sample_rungs(const Reduced& ladder, const Cells& cells, std::size_t cell,
                                               std::size_t bin);

/// One value a cell.
struct CellRates {
  std::vector<double> decay;
  std::vector<double> coupling;
};

struct Era {
  std::vector<double> psi;     ///< times sqrt(P), in any unit
  std::vector<double> growth;  ///< d ln psi / d tau
};

std::vector<Era> solve_outlook(const Reduced& ladder, const Cells& cells, const CellRates& rates,
                               std::size_t eras);

}  // namespace bfkl::elastic
