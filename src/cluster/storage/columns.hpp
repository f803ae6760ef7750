// Buffered access to columns of 8-byte numbers, since a call into HDF5 costs as much as thousands of rows.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "cluster/storage/checksum.hpp"
#include "cluster/storage/hdf5.hpp"

namespace bfkl {

class ColumnReader {
 public:
  ColumnReader(hid_t file, const h5::Column& column);

  std::uint64_t rows() const { return rows_; }

  /// Throws h5::Error for rows that are not there.
  void read(std::uint64_t first, std::span<std::byte> values);

  template <class Number>
  void read(std::uint64_t first, std::uint64_t count, std::vector<Number>& values) {
    check_range(first, count);
    values.resize(count);
    read(first, std::as_writable_bytes(std::span(values)));
  }

 private:
  void check_range(std::uint64_t first, std::uint64_t count) const;

  h5::Handle dataset_;
  h5::Type type_;
  std::uint64_t rows_;
  std::uint64_t window_start_ = 0;
  std::vector<std::uint64_t> window_;
};

/// Writes one stretch of a column, and remembers its checksum.
class ColumnWriter {
 public:
  ColumnWriter(hid_t file, h5::Column column, std::uint64_t first);

  void append(Bytes values);
  void close();

  /// Whether the file, closed and opened again, holds what was appended.
  bool reads_back(hid_t file) const;

 private:
  void write(Bytes values);

  h5::Column column_;
  h5::Handle dataset_;
  std::uint64_t first_;
  std::uint64_t end_;
  std::vector<std::byte> buffer_;
  RunningChecksum written_;
};

}  // namespace bfkl
