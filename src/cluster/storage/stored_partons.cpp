#include "cluster/storage/stored_partons.hpp"

#include <fmt/format.h>

#include <map>
#include <memory>
#include <set>
#include <stdexcept>
#include <utility>

namespace bfkl {
namespace {

std::string dataset_of(const TabulatedSet& set) {
  return fmt::format("partons/{:016x}", set.digest);
}

Path path_of(const Path& folder, const TabulatedSet& set) {
  return folder / fmt::format("{:016x}.partons", set.digest);
}

/// Null unless they are the numbers of that set.
std::shared_ptr<const PartonTables> tables_from(std::vector<double> numbers, const TabulatedSet& set) try {
  auto tables = std::make_shared<const PartonTables>(std::move(numbers));
  return tables->digest() == set.digest ? tables : nullptr;
} catch (const std::runtime_error&) {
  return nullptr;
}

std::shared_ptr<const PartonTables> tables_in_folder(const Path& folder, const TabulatedSet& set) {
  if (!exists(path_of(folder, set))) return nullptr;
  const File file(path_of(folder, set), File::Mode::read);
  std::vector<double> numbers(file.size() / sizeof(double));
  return file.read(0, std::as_writable_bytes(std::span(numbers))) ? tables_from(std::move(numbers), set)
                                                                  : nullptr;
}

}  // namespace

void write_partons(hid_t file, std::span<const Config> inputs) {
  std::set<std::uint64_t> written;
  for (const Config& input : inputs) {
    for (const auto& [name, set] : input.partons) {
      if (written.empty()) h5::create_group(file, "partons");
      if (!written.insert(set.digest).second) continue;
      const std::vector<double>& numbers = set.tables->numbers();
      h5::Handle dataset = h5::create_dataset(
          file, {dataset_of(set), h5::Type::real, "1", "the tabulated densities and alpha_s of " + name},
          numbers.size());
      h5::write_rows(dataset, h5::Type::real, 0, numbers.size(), numbers.data());
      dataset.close();
    }
  }
}

void read_partons(hid_t file, std::span<Config> inputs) {
  constexpr std::uint64_t most_numbers = 1 << 24;
  std::map<std::uint64_t, std::shared_ptr<const PartonTables>> found;
  for (Config& input : inputs) {
    for (auto& [name, set] : input.partons) {
      if (!found.contains(set.digest)) {
        const h5::Handle dataset = h5::open_dataset(file, dataset_of(set));
        std::vector<double> numbers(std::min(h5::row_count(dataset), most_numbers));
        h5::read_rows(dataset, h5::Type::real, 0, numbers.size(), numbers.data());
        found.emplace(set.digest, tables_from(std::move(numbers), set));
      }
      set.tables = found.at(set.digest);
      if (!set.tables) throw h5::Error(fmt::format("the table of {} in /partons fails its checksum", name));
    }
  }
}

void write_partons(const Path& folder, const Config& input) {
  for (const auto& [name, set] : input.partons) {
    if (tables_in_folder(folder, set)) continue;
    const Bytes bytes = bytes_of(set.tables->numbers());
    write_atomically(path_of(folder, set), {reinterpret_cast<const char*>(bytes.data()), bytes.size()});
  }
}

bool read_partons(const Path& folder, Config& input) {
  for (auto& [name, set] : input.partons) {
    set.tables = tables_in_folder(folder, set);
    if (!set.tables) return false;
  }
  return true;
}

}  // namespace bfkl
