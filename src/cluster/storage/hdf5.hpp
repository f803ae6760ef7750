// The little of HDF5's C interface that result files need. Failures throw h5::Error.
#pragma once

#include <hdf5.h>

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "cluster/storage/file.hpp"

namespace bfkl::h5 {

class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Call it before any other use of HDF5, and before MPI_Init.
void start();

/// Throws, with HDF5's reason, if `status` is negative.
void check(std::int64_t status);

/// Owns an open file, group, dataset, attribute, type, space or property list.
class Handle {
 public:
  Handle() = default;
  explicit Handle(hid_t id) : id_(id) { check(id); }
  Handle(Handle&& other) noexcept : id_(std::exchange(other.id_, H5I_INVALID_HID)) {}
  Handle& operator=(Handle&& other) noexcept {
    std::swap(id_, other.id_);
    return *this;
  }
  ~Handle() {
    if (id_ >= 0) H5Idec_ref(id_);
  }

  operator hid_t() const { return id_; }

  /// For a file that was written, since closing it can fail.
  void close() { check(H5Idec_ref(std::exchange(id_, H5I_INVALID_HID))); }

 private:
  hid_t id_ = H5I_INVALID_HID;
};

enum class Type { real, integer, unsigned_integer, boolean, text };

struct Column {
  std::string path;
  Type type;
  std::string units;
  std::string description;
};

Handle create_file(const Path& path);
Handle open_file(const Path& path, bool writable = false, hid_t access = H5P_DEFAULT);
void create_group(hid_t file, const char* name);

/// Of numbers: contiguous, with its space allocated but not filled.
Handle create_dataset(hid_t file, const Column& column, std::uint64_t rows);
Handle open_dataset(hid_t file, const std::string& path);
std::uint64_t row_count(hid_t dataset);

/// In memory a number has 8 bytes, and a boolean 1.
void write_rows(hid_t dataset, Type type, std::uint64_t first, std::uint64_t count, const void* values);
void read_rows(hid_t dataset, Type type, std::uint64_t first, std::uint64_t count, void* values);

/// Each text is padded to the length of the longest. `scalar` makes one text with no dimension.
Handle write_texts(hid_t file, const Column& column, const std::vector<std::string_view>& texts,
                   bool scalar = false);

/// Of fixed length or, as older files have them, of variable length.
std::vector<std::string> read_texts(hid_t dataset);

/// A dataset that holds no text, as its bytes lie in the file.
std::string read_bytes(hid_t dataset);
bool holds_text(hid_t dataset);

std::vector<std::string> names_in(hid_t file, const char* group);

bool has_member(hid_t file, const std::string& path);
bool has_attribute(hid_t object, const char* name);
void write_attribute(hid_t object, const char* name, const std::string& text);
void write_attribute(hid_t object, const char* name, std::int64_t number);
std::int64_t integer_attribute(hid_t object, const char* name);

}  // namespace bfkl::h5
