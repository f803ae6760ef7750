#include "cluster/storage/columns.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

namespace bfkl {
namespace {

constexpr std::size_t row_bytes = 8;
constexpr std::uint64_t window_rows = 1 << 13;
constexpr std::size_t buffer_bytes = 1 << 19;

/// MPI counts bytes in an int.
constexpr std::size_t largest_write = 1 << 30;

}  // namespace

ColumnReader::ColumnReader(hid_t file, const h5::Column& column)
    : dataset_(h5::open_dataset(file, column.path)), type_(column.type), rows_(h5::row_count(dataset_)) {}

void ColumnReader::read(std::uint64_t first, std::span<std::byte> values) {
  const std::uint64_t count = values.size() / row_bytes;
  check_range(first, count);
  if (count == 0 || count > window_rows / 2)
    return h5::read_rows(dataset_, type_, first, count, values.data());
  if (first < window_start_ || first + count > window_start_ + window_.size()) {
    window_start_ = first;
    window_.resize(std::min(window_rows, rows_ - first));
    h5::read_rows(dataset_, type_, first, window_.size(), window_.data());
  }
  std::memcpy(values.data(), &window_[first - window_start_], values.size());
}

void ColumnReader::check_range(std::uint64_t first, std::uint64_t count) const {
  if (first > rows_ || count > rows_ - first) throw h5::Error("a column is too short");
}

ColumnWriter::ColumnWriter(hid_t file, h5::Column column, std::uint64_t first)
    : column_(std::move(column)),
      dataset_(h5::open_dataset(file, column_.path)),
      first_(first),
      end_(first) {}

void ColumnWriter::append(Bytes values) {
  if (buffer_.size() + values.size() > buffer_bytes) {
    write(buffer_);
    buffer_.clear();
  }
  if (values.size() > buffer_bytes) return write(values);
  buffer_.insert(buffer_.end(), values.begin(), values.end());
}

void ColumnWriter::close() {
  write(std::exchange(buffer_, {}));
  dataset_.close();
}

bool ColumnWriter::reads_back(hid_t file) const {
  if (first_ == end_) return true;
  ColumnReader reader(file, column_);
  RunningChecksum found;
  std::vector<std::uint64_t> rows;
  for (std::uint64_t row = first_; row < end_; row += rows.size()) {
    reader.read(row, std::min<std::uint64_t>(buffer_bytes / row_bytes, end_ - row), rows);
    found.add(bytes_of(rows));
  }
  return found.value() == written_.value();
}

void ColumnWriter::write(Bytes values) {
  written_.add(values);
  while (!values.empty()) {
    const std::size_t size = std::min(values.size(), largest_write);
    h5::write_rows(dataset_, column_.type, end_, size / row_bytes, values.data());
    end_ += size / row_bytes;
    values = values.subspan(size);
  }
}

}  // namespace bfkl
