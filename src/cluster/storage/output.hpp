// The one way to write whatever a user has asked for. A file appears whole or not at all, behind any symbolic
// links, with the mode and owner of the one that it replaces. A pipe or a device is written as it comes.
#pragma once

#include <optional>
#include <string_view>

#include "cluster/storage/file.hpp"

namespace bfkl {

/// Call it before any file is opened, or that file would get the number of a closed standard stream, and with
/// it the log. Writing to a closed standard output still fails.
void occupy_standard_streams();
bool standard_output_is_closed();

Path follow_links(Path path);

/// "-", a pipe, a device, or an open descriptor such as /dev/stdout.
bool is_stream(const Path& name);

/// Throws InputError unless a regular file can be put in that place, which is no link.
void check_replaceable(const Path& file);

/// Gives `file` the mode and, where that is allowed, the owner and group of `model`, if that exists.
void inherit_access(const Path& file, const Path& model);

/// Renames a complete file over the one whose access it inherits. Throws if that is write-protected.
void replace_file(const Path& complete, const Path& target);

class Output {
 public:
  /// Throws InputError if the constructor would.
  static void check(const Path& name);

  /// Opening a named pipe waits for its reader.
  explicit Output(const Path& name);

  void append(std::string_view text);

  /// A regular file appears under its name only now.
  void publish();

 private:
  template <class Action>
  void naming_failure(const Action& action) const;

  Path name_;
  std::optional<ScratchFile> pending_;
  std::optional<File> file_;
};

}  // namespace bfkl
