#include "physics/parton_tables.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "core/cubic_table.hpp"
#include "core/portable_math.hpp"
#include "core/random.hpp"

namespace bfkl {

PartonTables::PartonTables(const PartonSet& set) : numbers_{set.x_min, set.Q_min, set.Q_max, 0} {
  numbers_.resize(lay_out());
  const auto effective = [&](double x, double Q) {
    double sum = 0;
    for (const int id : parton_ids) sum += colour_factor(id) * set.x_density(id, x, Q);
    return sum;
  };
  fill(coupling_, [&](double /*x*/, double Q) { return set.alpha_s(Q); });
  fill(effective_, effective);
  for (std::size_t i = 0; i < parton_ids.size(); ++i) {
    fill(flavours_.after(i), [&](double x, double Q) {
      return colour_factor(parton_ids[i]) * set.x_density(parton_ids[i], x, Q);
    });
  }

  RandomSequence random({}, Purpose::ends, 0);
  const auto between = [&](double lowest, double highest) {
    return lowest * portable::exp(random.uniform() * portable::log(highest / lowest));
  };
  constexpr int probes = 2000;
  double squares = 0;
  for (int probe = 0; probe < probes; ++probe) {
    const double x = std::max(between(1e-4, 0.7), set.x_min);
    const double Q = std::clamp(between(10, 1000), set.Q_min, set.Q_max);
    const double exact = effective(x, Q);
    const double distance = exact > 0 ? F(portable::log(x), portable::log(Q)) / exact - 1 : 0;
    squares += distance * distance;
  }
  numbers_[3] = std::sqrt(squares / probes);
  find_digest();
}

PartonTables::PartonTables(std::vector<double> numbers) : numbers_(std::move(numbers)) {
  std::size_t end = lay_out();
  if (end < numbers_.size()) end = lay_out_members(end);
  if (end != numbers_.size()) throw std::runtime_error("the stored parton densities are damaged");
  find_digest();
}

std::size_t PartonTables::lay_out() {
  if (numbers_.size() < 4 ||
      !(x_min() > 1e-30 && x_min() < 0.1 && Q_min() > 1e-3 && Q_max() > 2 * Q_min() && Q_max() < 1e30)) {
    throw std::runtime_error("the parton densities have no usable range of x and Q");
  }
  log_Q_min_ = portable::log(Q_min());
  coupling_ = make_mesh(4, 0, 32);
  effective_ = make_mesh(coupling_.end(), 96, 6);
  flavours_ = make_mesh(effective_.end(), 16, 2);
  return flavours_.after(parton_ids.size()).first;
}

PartonTables::Mesh PartonTables::make_mesh(std::size_t first, double rows_per_unit,
                                           double columns_per_unit) const {
  const double depth = std::sqrt(-portable::log(x_min()));
  const double height = portable::log(Q_max()) - log_Q_min_;
  const double rows = std::ceil(depth * rows_per_unit);
  const double columns = std::max(std::ceil(height * columns_per_unit), 3.0);
  return {first, static_cast<std::size_t>(rows) + 1, static_cast<std::size_t>(columns) + 1,
          depth / std::max(rows, 1.0), height / columns};
}

void PartonTables::fill(const Mesh& mesh, const std::function<double(double, double)>& function) {
  for (std::size_t row = 0; row < mesh.rows; ++row) {
    const double depth = static_cast<double>(row) * mesh.row_step;
    const double x = std::max(portable::exp(-depth * depth), x_min());
    for (std::size_t column = 0; column < mesh.columns; ++column) {
      const double Q = std::clamp(portable::exp(log_Q_min_ + static_cast<double>(column) * mesh.column_step),
                                  Q_min(), Q_max());
      numbers_[mesh.first + row * mesh.columns + column] = function(x, Q);
    }
  }
}

FloatMesh PartonTables::in_floats(const Mesh& mesh) const {
  return {{numbers_.data() + mesh.first, numbers_.data() + mesh.end()},
          mesh.rows,
          mesh.columns,
          mesh.row_step,
          mesh.column_step,
          log_Q_min_};
}

void PartonTables::find_digest() {
  std::vector<std::uint64_t> words;
  words.reserve(numbers_.size());
  for (const double number : numbers_) {
    if (!std::isfinite(number))
      throw std::runtime_error("the parton densities hold a number that is not finite");
    words.push_back(std::bit_cast<std::uint64_t>(number));
  }
  const Stream hash = make_stream(words);
  digest_ = std::uint64_t{hash.key0} << 32 | hash.key1;
}

void PartonTables::interpolate(const Mesh& mesh, double log_x, double log_Q, std::span<double> values) const {
  std::ranges::fill(values, 0);
  if (!(log_x < 0)) return;
  const Stencil down(std::sqrt(-log_x) / mesh.row_step, mesh.rows);
  const Stencil across((log_Q - log_Q_min_) / mesh.column_step, mesh.columns);
  std::size_t first = mesh.first + down.first * mesh.columns;
  for (double& value : values) {
    double sum = 0;
    for (std::size_t i = 0; i < down.weights.size(); ++i)
      sum += down.weights[i] * across(&numbers_[first + i * mesh.columns]);
    value = sum;
    first += mesh.rows * mesh.columns;
  }
}

double PartonTables::alpha_s(double log_Q, std::size_t member) const {
  const std::size_t first = member == 0 ? coupling_.first : member_couplings_.after(member - 1).first;
  return Stencil((log_Q - log_Q_min_) / coupling_.column_step, coupling_.columns)(&numbers_[first]);
}

double PartonTables::F(double log_x, double log_Q) const {
  double value = 0;
  interpolate(effective_, log_x, log_Q, {&value, 1});
  return std::max(value, 0.0);
}

std::array<double, parton_ids.size()> PartonTables::flavour_terms(double log_x, double log_Q) const {
  std::array<double, parton_ids.size()> terms{};
  interpolate(flavours_, log_x, log_Q, terms);
  for (double& term : terms) term = std::max(term, 0.0);
  return terms;
}

}  // namespace bfkl
