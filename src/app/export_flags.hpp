// What the flags of `export` ask for, beside the points.
#pragma once

#include <cstdint>
#include <memory>
#include <string_view>

#include "app/commands.hpp"
#include "cluster/storage/file.hpp"
#include "measure/events/event_writer.hpp"

namespace bfkl {

struct FileFormat {
  std::string_view name;  ///< for --format, and its files' usual ending
  std::unique_ptr<EventWriter> (*make_writer)(const Listing&);
  bool is_for_showers = false;  ///< then it needs beams, and a scale at which the shower starts
};

/// One of `count` disjoint parts of each sample.
struct Part {
  std::uint64_t index = 0;
  std::uint64_t count = 1;
};

struct ExportFlags {
  /// Throws InputError, also if the output has the name of another format.
  explicit ExportFlags(const Options& options);

  FileFormat format;
  double soft = 0;  ///< GeV
  Part part;
  Path output;
};

}  // namespace bfkl
