// The user's own impact factor: linear in ln q between its rows, and zero outside them.
#include <cmath>

#include "core/assert.hpp"
#include "core/portable_math.hpp"
#include "core/search.hpp"
#include "physics/ends.hpp"

namespace bfkl {
namespace {

class TableEnd : public FreeEnd {
 public:
  explicit TableEnd(const ImpactTable& table) {
    BFKL_ASSERT(table.q.size() == table.phi.size() && table.q.size() >= 2);
    // Of the zeros at either end, only the innermost says anything.
    std::size_t first = 0;
    std::size_t last = table.q.size() - 1;
    while (first + 1 < last && table.phi[first] == 0 && table.phi[first + 1] == 0) ++first;
    while (first + 1 < last && table.phi[last] == 0 && table.phi[last - 1] == 0) --last;
    double largest = -1;
    for (std::size_t row = first; row <= last; ++row) {
      log_q2_.push_back(2 * portable::log(table.q[row]));
      phi_.push_back(table.phi[row]);
      if (const double size = std::abs(table.phi[row]) / table.q[row]; size > largest) {
        largest = size;
        typical_q_ = table.q[row];
      }
    }
  }

  double at(double log_q2) const override {
    const std::size_t row = 1 + count_up_to(&log_q2_[1], log_q2_.size() - 2, log_q2);
    const double* const above = &log_q2_[row];
    const double width = above[0] - above[-1];
    return width > 0 ? phi_[row - 1] + (phi_[row] - phi_[row - 1]) * ((log_q2 - above[-1]) / width)
                     : phi_[row];
  }

  const std::vector<double>& breaks() const override { return log_q2_; }
  double typical_q() const override { return typical_q_; }

 private:
  std::vector<double> log_q2_;
  std::vector<double> phi_;
  double typical_q_ = 0;
};

}  // namespace

std::shared_ptr<const FreeEnd> free_end(const ImpactTable& table) {
  return std::make_shared<TableEnd>(table);
}

}  // namespace bfkl
