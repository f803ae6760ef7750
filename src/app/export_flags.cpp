#include "app/export_flags.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "app/event_stream.hpp"
#include "scan/input/encoding.hpp"
#include "scan/input/numbers.hpp"
#include "scan/input/reader.hpp"

namespace bfkl {
namespace {

constexpr FileFormat hepmc_format{"hepmc", make_hepmc_writer};
constexpr FileFormat lhe_format{"lhe", make_lhe_writer, true};

std::optional<FileFormat> format_named(const std::string& word) {
  if (word == "hepmc" || word == "hepmc3") return hepmc_format;
  if (word == "lhe" || word == "lhef") return lhe_format;
  return std::nullopt;
}

/// What names the format, in lower case and without its dot. A name such as mu0.25 has none.
std::string format_ending(const Path& output) {
  const std::string ending =
      input::lower_case((is_compressed(output) ? output.stem() : output).extension().string());
  constexpr std::array neutral{".txt", ".dat", ".fifo", ".pipe"};
  const bool says_nothing =
      ending.find_first_not_of(".0123456789") == std::string::npos || std::ranges::count(neutral, ending) > 0;
  return says_nothing ? "" : ending.substr(1);
}

FileFormat choose_format(const Options& options) {
  const std::string ending = options.output ? format_ending(*options.output) : "";
  const std::optional<FileFormat> by_ending = format_named(ending);
  if (!ending.empty() && !by_ending) {
    throw InputError(
        fmt::format("cannot write {}: export writes no .{} files, only HepMC3 and Les Houches events as "
                    "plain text or gzip; choose a name such as events.hepmc or events.lhe.gz",
                    *options.output, ending));
  }
  if (!options.format) return by_ending.value_or(hepmc_format);
  const std::optional<FileFormat> chosen = format_named(input::lower_case(*options.format));
  if (!chosen) throw InputError(fmt::format("--format: '{}' is neither hepmc nor lhe", *options.format));
  if (by_ending && by_ending->name != chosen->name)
    throw InputError(fmt::format("--format: {} does not fit the name {}", chosen->name, *options.output));
  return *chosen;
}

double choose_soft(const Options& options, const FileFormat& format) {
  constexpr double for_showers = 3;
  if (!options.soft) return format.is_for_showers ? for_showers : 0;
  const double soft = input::parse_number(*options.soft).value_or(NAN);
  if (!(soft >= 0 && std::isfinite(soft)))
    throw InputError(fmt::format("--soft: '{}' is not a momentum in GeV, such as 3", *options.soft));
  if (soft == 0 && format.is_for_showers)
    throw InputError(
        "--soft: must be above 0 for Les Houches events, since their shower starts at that scale");
  return soft;
}

Part choose_part(std::string_view text) {
  constexpr std::uint64_t most_parts = 100'000;
  const std::size_t slash = text.find('/');
  const std::uint64_t number = input::parse_count(text.substr(0, slash)).value_or(0);
  const std::uint64_t count = input::parse_count(text.substr(slash + 1)).value_or(0);
  if (slash == std::string_view::npos || number < 1 || number > count || count > most_parts)
    throw InputError(
        fmt::format("--part: '{}' is not I/N, with I from 1 to N and N up to {}", text, most_parts));
  return {number - 1, count};
}

/// A name such as mu0.25 has no ending to replace.
Path default_event_file(const Path& source, const FileFormat& format, Part part) {
  const bool has_ending = source.extension() == ".h5" || source.extension() == ".hdf5";
  const std::string of_part = part.count > 1 ? fmt::format(".{}of{}", part.index + 1, part.count) : "";
  return (has_ending ? source.stem() : source.filename()) += fmt::format("{}.{}", of_part, format.name);
}

}  // namespace

ExportFlags::ExportFlags(const Options& options)
    : format(choose_format(options)),
      soft(choose_soft(options, format)),
      part(choose_part(options.part.value_or("1/1"))),
      output(options.output ? Path(*options.output)
                            : default_event_file(options.files.front(), format, part)) {}

}  // namespace bfkl
