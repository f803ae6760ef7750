#include "scan/input/config.hpp"

#include <algorithm>
#include <cmath>

#include "physics/coupling.hpp"
#include "processes/list.hpp"
#include "scan/input/keys.hpp"

namespace bfkl {
namespace {

constexpr std::uint64_t first_added_samples = 4096;
constexpr std::uint64_t added_chains_of_a_size = 4;
constexpr int least_doublings = 3;

/// About a second of CPU. Every chain stores tallies in proportion to its ladders' length, so many shorter
/// chains would bloat the file, and longer ones would leave workers idle.
constexpr double most_rungs_of_added_chain = 1.5e8;

/// Good to a factor of two or three. The cost model is better, but results must not change when it is tuned.
double rough_rungs(const Model& model, double Y) {
  const double length = alpha_bar(model, 0) * Y;
  return 3 + length * (model.alpha_s ? 1 + 3 * std::sqrt(length) : 3);
}

/// How often the chains of an added point double in size.
std::uint64_t doublings(const PointSpec& spec) {
  const double room = most_rungs_of_added_chain / (rough_rungs(spec.model, spec.Y) * first_added_samples);
  return static_cast<std::uint64_t>(std::max(least_doublings, std::ilogb(room)));
}

/// In the first `count` chains of an added point.
double growing_trials(std::uint64_t most_doublings, std::uint64_t count) {
  double sum = 0;
  for (std::uint64_t doubled = 0; count > 0; ++doubled) {
    const std::uint64_t chains = doubled < most_doublings ? std::min(count, added_chains_of_a_size) : count;
    sum += static_cast<double>(chains * (first_added_samples << doubled));
    count -= chains;
  }
  return sum;
}

}  // namespace

std::size_t Config::series_of(std::size_t point) const {
  return is_added(point) ? added[point - typed_count()].series : point / Y.size();
}

double Config::Y_of(std::size_t point) const {
  return is_added(point) ? added[point - typed_count()].Y : Y[point % Y.size()];
}

double Config::width_of(std::size_t point) const {
  return Y_edges.empty() ? 0 : Y_edges[point % Y.size() + 1] - Y_edges[point % Y.size()];
}

std::optional<double> Config::precision_of(std::size_t point) const {
  if (!precision || is_added(point)) return std::nullopt;
  const PointSpec spec = this->point(point);
  return process_of(spec).has_no_room(spec) ? std::nullopt : precision;
}

PointSpec Config::series(std::size_t index) const {
  PointSpec spec = common;
  spec.Y = Y.back();
  auto next = axes.begin();
  const auto apply_keys = [&](auto is_due) {
    for (; next != axes.end() && is_due(next->key->name); ++next) {
      if (next->key->applies(spec)) next->key->field.set(value(*next, index), spec);
    }
  };
  apply_keys([](std::string_view key) { return key == "scan.alpha_s" || key == "process.kind"; });
  choose_process(spec.process, spec);
  const Process& process = process_of(spec);
  apply_keys([](std::string_view key) { return key.starts_with("process."); });
  process.set_model_defaults(spec);
  apply_keys([](std::string_view /*key*/) { return true; });
  if (const std::optional<std::string> set = process.parton_set(spec); set && partons.contains(*set))
    process.set_partons(spec, partons.at(*set).tables, partons.at(*set).facts);
  return spec;
}

PointSpec Config::point(std::size_t index) const {
  if (is_added(index)) return added_point(added[index - typed_count()]);
  PointSpec spec = series(series_of(index));
  spec.Y = Y_of(index);
  if (!Y_edges.empty())
    process_of(spec).set_bin(spec, {Y_edges[index % Y.size()], Y_edges[index % Y.size() + 1]});
  return spec;
}

/// The intercept needs the acceptance ratio alone.
PointSpec Config::added_point(const AddedPoint& added_one) const {
  PointSpec spec = series(added_one.series);
  spec.Y = added_one.Y;
  spec.samples = first_added_samples;
  spec.sweeps = 0;
  spec.stored_ladders = 0;
  spec.jets.reset();
  if (spec.observable) spec.observable->is_filled = false;
  return spec;
}

std::uint64_t Config::samples(std::size_t point, std::uint64_t chain) const {
  if (!is_added(point)) return common.samples;
  return first_added_samples << std::min(chain / added_chains_of_a_size, doublings(this->point(point)));
}

double Config::trials(std::size_t point, std::uint64_t count) const {
  return is_added(point) ? growing_trials(doublings(this->point(point)), count)
                         : static_cast<double>(count) * static_cast<double>(common.samples);
}

double Config::most_trials() const {
  return std::min(trials(0, max_chains), growing_trials(least_doublings, max_chains));
}

const input::Axis* Config::axis(std::string_view key) const {
  const auto found = std::ranges::find(axes, key, [](const input::Axis& each) { return each.key->name; });
  return found == axes.end() ? nullptr : &*found;
}

const input::Value& Config::value(const input::Axis& of, std::size_t series) const {
  return of.values[combinations[series] / of.stride % of.values.size()];
}

}  // namespace bfkl
