// H5Dread holds such a text four times over, which for 100,000 points is gigabytes. But the text lies in one
// stretch of the file, in a "global heap collection" of the HDF5 File Format Specification.
#include "cluster/storage/long_text.hpp"

#include <cstdint>
#include <optional>
#include <span>

namespace bfkl::h5 {
namespace {

template <class Number>
Number number_at(const File& file, std::uint64_t position) {
  Number number = 0;  // which it stays beyond the end
  return file.read(position, std::as_writable_bytes(std::span(&number, 1))) ? number : 0;
}

/// `reference` is where the dataset keeps the text's length, its collection and its number there.
std::optional<std::string> text_in_heap(const File& file, std::uint64_t reference) {
  constexpr std::uint64_t signature = 0x01'4c4f'4347;  // "GCOL", version 1
  constexpr std::uint64_t header_bytes = 16;           // of a collection, and of an object in it
  const auto length = number_at<std::uint32_t>(file, reference);
  const auto collection = number_at<std::uint64_t>(file, reference + 4);
  const auto wanted = number_at<std::uint32_t>(file, reference + 12);
  const std::uint64_t end = file.size();
  if (collection >= end || number_at<std::uint64_t>(file, collection) != signature) return std::nullopt;
  for (std::uint64_t object = collection + header_bytes; object < end;) {
    const auto number = number_at<std::uint16_t>(file, object);
    const auto size = number_at<std::uint64_t>(file, object + 8);
    if (number == 0 || size > end) break;
    if (number == wanted && size == length) {
      std::string text(length, '\0');
      if (file.read(object + header_bytes, std::as_writable_bytes(std::span(text)))) return text;
    }
    object += header_bytes + (size + 7) / 8 * 8;
  }
  return std::nullopt;
}

}  // namespace

std::string read_long_text(hid_t dataset, const Path& path) {
  if (row_count(dataset) != 1) throw Error("it does not hold one text");
  const haddr_t reference = H5Dget_offset(dataset);
  if (reference != HADDR_UNDEF) {
    if (std::optional<std::string> text = text_in_heap(File(path, File::Mode::read), reference))
      return std::move(*text);
  }
  // Another program has laid the file out anew, or it is damaged.
  return std::move(read_texts(dataset).front());
}

}  // namespace bfkl::h5
