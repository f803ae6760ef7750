// A POSIX file. Every failure throws std::system_error with the file's name.
#pragma once

#include <cstdint>
#include <filesystem>
#include <initializer_list>
#include <span>
#include <string>

#include "cluster/storage/checksum.hpp"

namespace bfkl {

using Path = std::filesystem::path;

class File {
 public:
  enum class Mode { read, update, create_new, replace };

  File(Path path, Mode mode);
  File(const File&) = delete;
  File& operator=(const File&) = delete;
  ~File();

  const Path& path() const { return path_; }
  std::uint64_t size() const;

  /// By the clock of the file system, which all hosts share.
  double modified_seconds() const;

  /// False if the file ends first.
  bool read(std::uint64_t position, std::span<std::byte> bytes) const;
  std::string read_all() const;

  void append(std::initializer_list<Bytes> parts);

  /// Claims the disk space of the whole file now, where the file system can.
  void reserve();

  void sync() const;

  /// Network file systems may report a full disk only here.
  void close();

 private:
  [[noreturn]] void fail(const char* action) const;

  Path path_;
  int descriptor_;
};

/// Renames a complete file. After a crash `to` is the old file or the new one.
void move_into_place(const Path& from, const Path& to);

void write_atomically(const Path& path, const std::string& text);

/// "." for a bare name.
Path folder_of(const Path& file);

}  // namespace bfkl
