// The part of PartonTables that holds a set's members. Its numbers follow the others, and begin with the
// rule.
#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "physics/parton_tables.hpp"

namespace bfkl {
namespace {

constexpr std::size_t rule_numbers = 4;

double quark_part(const PartonSet& set, double x, double Q) {
  double sum = 0;
  for (const int id : std::span(parton_ids).subspan(1)) sum += colour_factor(id) * set.x_density(id, x, Q);
  return sum;
}

}  // namespace

PartonTables::PartonTables(const ErrorRule& rule, const std::function<PartonSet(std::size_t)>& member) {
  const PartonSet central = member(0);
  *this = PartonTables(central);
  const std::size_t first = numbers_.size();
  numbers_.insert(numbers_.end(), {static_cast<double>(rule.members), static_cast<double>(rule.kind),
                                   static_cast<double>(rule.parameters), rule.to_one_sigma});
  numbers_.resize(lay_out_members(first));
  fill(gluon_, [&](double x, double Q) { return central.x_density(21, x, Q); });
  for (std::size_t i = 0; i + 1 < rule.members; ++i) {
    const PartonSet set = member(i + 1);
    fill(member_couplings_.after(i), [&](double /*x*/, double Q) { return set.alpha_s(Q); });
    fill(member_shifts_.after(2 * i),
         [&](double x, double Q) { return set.x_density(21, x, Q) - central.x_density(21, x, Q); });
    fill(member_shifts_.after(2 * i + 1),
         [&](double x, double Q) { return quark_part(set, x, Q) - quark_part(central, x, Q); });
  }
  *this = PartonTables(std::move(numbers_));
}

std::size_t PartonTables::lay_out_members(std::size_t first) {
  const auto count = [&](std::size_t place, double least, double most) {
    if (numbers_.size() < first + rule_numbers ||
        !(numbers_[first + place] >= least && numbers_[first + place] <= most))
      throw std::runtime_error("the members of the parton densities have no usable rule");
    return static_cast<std::size_t>(numbers_[first + place]);
  };
  rule_ = {count(0, 1, 1e4), static_cast<ErrorRule::Kind>(count(1, 0, 2)), count(2, 0, 1e4),
           numbers_[first + 3]};
  const std::size_t others = rule_.members - 1;
  gluon_ = effective_;
  gluon_.first = first + rule_numbers;
  member_couplings_ = coupling_;
  member_couplings_.first = gluon_.end();
  member_shifts_ = make_mesh(member_couplings_.after(others).first, 24, 2);
  const std::size_t end = member_shifts_.after(2 * others).first;

  has_own_coupling_.assign(rule_.members, false);
  for (std::size_t i = 0; i < others && end == numbers_.size(); ++i) {
    has_own_coupling_[i + 1] = !std::equal(&numbers_[coupling_.first], &numbers_[coupling_.end()],
                                           &numbers_[member_couplings_.after(i).first],
                                           [](double a, double b) { return std::abs(a - b) < 1e-6 * a; });
  }
  return end;
}

std::array<double, 2> PartonTables::gluon_and_quarks(double log_x, double log_Q, std::size_t member) const {
  double whole = 0;
  double gluon = 0;
  std::array<double, 2> shifts{};
  interpolate(effective_, log_x, log_Q, {&whole, 1});
  interpolate(gluon_, log_x, log_Q, {&gluon, 1});
  if (member > 0) interpolate(member_shifts_.after(2 * (member - 1)), log_x, log_Q, shifts);
  return {gluon + shifts[0], whole - gluon + shifts[1]};
}

void PartonTables::all_gluons_and_quarks(double log_x, double log_Q, std::vector<double>& parts) const {
  const std::array<double, 2> central = gluon_and_quarks(log_x, log_Q);
  parts.assign(2 * rule_.members, 0);
  interpolate(member_shifts_, log_x, log_Q, std::span(parts).subspan(2));
  for (std::size_t i = 0; i < parts.size(); ++i) parts[i] += central[i % 2];
}

}  // namespace bfkl
