#include "scan/input/observable_rules.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iomanip>
#include <memory>
#include <sstream>

#include "measure/own/own_library.hpp"
#include "processes/list.hpp"
#include "scan/chain/chain.hpp"
#include "scan/input/encoding.hpp"
#include "scan/input/observable_file.hpp"
#include "scan/input/text_file.hpp"

namespace bfkl::input {
namespace {

constexpr std::string_view result_comment = "# observable: ";

std::shared_ptr<const OwnResults> results_of(const OwnLibrary& library) {
  std::vector<OwnResult> results = OwnInstance(library).declared();
  for (OwnResult& result : results) {
    for (std::string* text : {&result.description, &result.units}) *text = as_utf8(*text);
  }
  return std::make_shared<const OwnResults>(std::move(results));
}

/// Fills it twice from the same few ladders.
void try_observable(PointSpec spec, std::uint64_t seed) {
  spec.samples = std::min<std::uint64_t>(spec.samples, spec.trials.weighted ? 2048 : 32);
  spec.sweeps = std::min<std::uint64_t>(process_of(spec).default_effort().sweeps, 1);
  Chain chain;
  const auto sums = [&] {
    chain.start(spec, seed, 0);
    while (!chain.finished()) chain.next_ladders();
    return chain.state().tallies;
  };
  const std::vector<double> first = sums();
  const std::vector<double> second = sums();
  if (!std::ranges::equal(std::as_bytes(std::span(first)), std::as_bytes(std::span(second)))) {
    throw OwnObservableError(
        "gives other values when it sees the same ladders again. It must depend on the event alone, with no "
        "random numbers and no memory of earlier events");
  }
}

}  // namespace

void prepare_observable(const Entries& entries, const std::filesystem::path& input_name, bool may_run,
                        Config& config) {
  OwnObservable& observable = config.common.observable.value();
  const Place place = entries.blame({"observable.file"});
  const std::filesystem::path path = find_file(observable.file, input_name, place);
  ObservableFile file = read_observable_file(path, place);
  if (!may_run) return;
  try {
    observable.library = std::make_shared<const OwnLibrary>(std::move(file.code));
    observable.results = results_of(*observable.library);
    // With the results in it, equal digests mean sums of equal layout, whatever else the code depends on.
    const std::string digest = fmt::format("{:016x}", digest_with(observable_comments(config), file.digest));
    if (!observable.digest.empty() && observable.digest != digest) {
      refuse(entries.blame({"observable.digest"}),
             fmt::format("{} has changed since this input was written; to use it as it is, remove this key",
                         path.string()));
    }
    observable.digest = digest;
    try_observable(config.point(0), config.seed);
    if (config.typed_count() > 1) try_observable(config.point(config.typed_count() - 1), config.seed);
  } catch (const OwnObservableError& error) {
    refuse(place, error.what());
  }
}

std::string observable_comments(const Config& config) {
  if (!config.common.observable || !config.common.observable->results) return "";
  std::ostringstream text;
  for (const auto& [name, description, units, edges] : config.common.observable->results->declared()) {
    text << result_comment << name << ' ' << std::quoted(description) << ' ' << std::quoted(units);
    for (const double edge : edges) text << ' ' << fmt::to_string(edge);
    text << '\n';
  }
  return text.str();
}

void read_observable_comments(const std::string& text, const Place& place, Config& config) {
  std::vector<OwnResult> results;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    if (!line.starts_with(result_comment)) continue;
    OwnResult& result = results.emplace_back();
    std::istringstream words(line.substr(result_comment.size()));
    words >> result.name >> std::quoted(result.description) >> std::quoted(result.units);
    for (double edge = 0; words >> edge;) result.edges.push_back(edge);
  }
  if (results.empty() || !config.common.observable) return;
  try {
    config.common.observable->results = std::make_shared<const OwnResults>(std::move(results));
  } catch (const OwnObservableError& error) {
    refuse(place, error.what());
  }
}

}  // namespace bfkl::input
