// H5Dread holds a text four times over, which for the summary of 100,000 points is gigabytes. It also trusts
// what leads to the text, so one flipped bit can make it crash or loop for ever. So this follows the HDF5
// File Format Specification itself: a cell names a "global heap collection", and an object in that holds the
// text.
#include "cluster/storage/texts.hpp"

#include <algorithm>
#include <cstdint>
#include <map>
#include <span>

namespace bfkl::h5 {
namespace {

constexpr std::uint64_t cell_bytes = 16;

class Heaps {
 public:
  explicit Heaps(const Path& path) : file_(path, File::Mode::read), size_(file_.size()) {}

  /// A cell is the text's length, the address of its collection, and its number there.
  std::string text_of(std::uint64_t cell) {
    const auto length = number_at<std::uint32_t>(cell);
    const auto collection = number_at<std::uint64_t>(cell + 4);
    if (collection == 0 && length == 0) return "";
    const Objects& objects = objects_of(collection);
    const auto found = objects.find(number_at<std::uint32_t>(cell + 12));
    if (found == objects.end() || found->second.length != length)
      throw Error("a text is not where it should be");
    std::string text(length, '\0');
    read(found->second.position, std::as_writable_bytes(std::span(text)));
    return text;
  }

 private:
  struct Object {
    std::uint64_t position = 0;
    std::uint64_t length = 0;
  };
  using Objects = std::map<std::uint32_t, Object>;

  void read(std::uint64_t position, std::span<std::byte> bytes) const {
    if (position > size_ || !file_.read(position, bytes)) throw Error("a text lies beyond the end");
  }

  template <class Number>
  Number number_at(std::uint64_t position) const {
    Number number = 0;
    read(position, std::as_writable_bytes(std::span(&number, 1)));
    return number;
  }

  /// A collection and each object in it begin with 16 bytes that end in its size. Object 0 is the free space.
  const Objects& objects_of(std::uint64_t collection) {
    constexpr std::uint64_t signature = 0x01'4c4f'4347;  // "GCOL", version 1
    constexpr std::uint64_t header_bytes = 16;
    const auto [known, is_new] = collections_.try_emplace(collection);
    if (!is_new || number_at<std::uint64_t>(collection) != signature) return known->second;
    const std::uint64_t end =
        collection + std::min(number_at<std::uint64_t>(collection + 8), size_ - collection);
    for (std::uint64_t object = collection + header_bytes; object + header_bytes <= end;) {
      const auto number = number_at<std::uint16_t>(object);
      const auto length = number_at<std::uint64_t>(object + 8);
      if (number == 0 || length > end - object) break;
      known->second[number] = {object + header_bytes, length};
      object += header_bytes + (length + 7) / 8 * 8;
    }
    return known->second;
  }

  File file_;
  std::uint64_t size_;
  std::map<std::uint64_t, Objects> collections_;
};

/// Not so if another program has laid the file out anew.
bool has_our_layout(hid_t dataset) {
  const Handle properties(H5Fget_create_plist(Handle(H5Iget_file_id(dataset))));
  std::size_t address_bytes = 0;
  std::size_t length_bytes = 0;
  hsize_t user_block = 0;
  check(H5Pget_sizes(properties, &address_bytes, &length_bytes));
  check(H5Pget_userblock(properties, &user_block));
  return address_bytes == 8 && length_bytes == 8 && user_block == 0 && H5Dget_offset(dataset) != HADDR_UNDEF;
}

std::vector<std::string> read_through_library(hid_t dataset) {
  std::vector<char*> pointers(row_count(dataset));
  read_all_rows(dataset, Type::text, pointers.data());
  std::vector<std::string> texts;
  for (char* text : pointers) {
    texts.emplace_back(text ? text : "");
    H5free_memory(text);
  }
  return texts;
}

}  // namespace

std::vector<std::string> read_texts(hid_t dataset, const Path& path) {
  const std::uint64_t rows = row_count(dataset);
  if (rows > file_size(path)) throw Error("a column of texts is too long");
  if (!has_our_layout(dataset)) return read_through_library(dataset);
  Heaps heaps(path);
  const haddr_t first_cell = H5Dget_offset(dataset);
  std::vector<std::string> texts(rows);
  for (std::uint64_t row = 0; row < rows; ++row) texts[row] = heaps.text_of(first_cell + cell_bytes * row);
  return texts;
}

}  // namespace bfkl::h5
