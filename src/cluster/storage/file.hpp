// A POSIX file. Every failure throws std::system_error with the file's name.
#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "cluster/storage/checksum.hpp"

namespace bfkl {

using Path = std::filesystem::path;

class File {
 public:
  enum class Mode { read, update, create_new, replace, append };

  File(Path path, Mode mode);

  /// Writes to a copy of an open descriptor. `name` is for messages.
  File(Path name, int descriptor);

  File(const File&) = delete;
  File& operator=(const File&) = delete;
  ~File();

  const Path& path() const { return path_; }
  int descriptor() const { return descriptor_; }
  std::uint64_t size() const;

  /// Where the last write ended.
  std::uint64_t position() const;

  /// By the clock of whichever host or server changed it.
  double modified_seconds() const;

  /// False if the file ends first.
  bool read(std::uint64_t position, std::span<std::byte> bytes) const;
  std::string read_all() const;

  void append(const std::vector<Bytes>& parts);

  /// Claims the disk space of the whole file now, where the file system can.
  void reserve();

  void sync() const;

  /// Whether fcntl's locks work here.
  bool can_be_locked() const;

  /// Network file systems may report a full disk only here.
  void close();

 private:
  [[noreturn]] void fail(const char* action) const;

  Path path_;
  int descriptor_;
};

/// The name of a file that goes when this does.
class ScratchFile {
 public:
  explicit ScratchFile(Path path) : path_(std::move(path)) {}
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;
  ~ScratchFile();

  const Path& path() const { return path_; }

  /// Makes it, empty.
  void create() const { File(path_, File::Mode::replace).close(); }

 private:
  Path path_;
};

/// Sixteen random digits.
std::string new_name();

/// Renames a complete file. After a crash `to` is the old file or the new one.
void move_into_place(const Path& from, const Path& to);

void write_atomically(const Path& path, const std::string& text);

/// "." for a bare name.
Path folder_of(const Path& file);

}  // namespace bfkl
