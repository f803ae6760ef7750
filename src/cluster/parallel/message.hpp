// Plain values packed as bytes, for ranks that run the same build.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <vector>

namespace bfkl {

/// Values come out in the order in which they went in.
class Message {
 public:
  template <class Plain>
  Message& put(const Plain& value) {
    static_assert(std::is_trivially_copyable_v<Plain>);
    return append(&value, sizeof value);
  }

  /// A vector, span or string.
  template <class List>
  Message& put_list(const List& values) {
    static_assert(std::is_trivially_copyable_v<typename List::value_type>);
    put(std::uint64_t{values.size()});
    return append(values.data(), values.size() * sizeof(typename List::value_type));
  }

  Message& put_texts(const std::vector<std::string>& texts) {
    put(texts.size());
    for (const std::string& text : texts) put_list(text);
    return *this;
  }

  template <class Plain>
  Plain take() {
    Plain value{};
    extract(&value, sizeof value);
    return value;
  }

  template <class List>
  List take_list() {
    List values;
    values.resize(take<std::uint64_t>());
    extract(values.data(), values.size() * sizeof(typename List::value_type));
    return values;
  }

  std::vector<std::string> take_texts() {
    std::vector<std::string> texts(take<std::size_t>());
    for (std::string& text : texts) text = take_list<std::string>();
    return texts;
  }

  bool is_used_up() const { return taken_ == bytes_.size(); }

  std::vector<std::byte>& bytes() { return bytes_; }

 private:
  Message& append(const void* data, std::size_t size) {
    bytes_.resize(bytes_.size() + size);
    if (size > 0) std::memcpy(&bytes_[bytes_.size() - size], data, size);
    return *this;
  }

  void extract(void* data, std::size_t size) {
    if (size > bytes_.size() - taken_) throw std::logic_error("a message between ranks is too short");
    if (size > 0) std::memcpy(data, &bytes_[taken_], size);
    taken_ += size;
  }

  std::vector<std::byte> bytes_;
  std::size_t taken_ = 0;
};

struct Letter {
  std::size_t rank = 0;  ///< that sent it
  Message message;
};

}  // namespace bfkl
