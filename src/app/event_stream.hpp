// Where exported events go: a file, standard output or a pipe, as plain text or compressed.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "cluster/storage/output.hpp"

namespace bfkl {

bool is_compressed(const Path& output);

class EventStream {
 public:
  /// Throws InputError if the output cannot or may not be written.
  static void check(const Path& output, bool overwrite);

  /// "-" is standard output, and a name that ends in ".gz" is compressed. Opening a pipe waits for its
  /// reader.
  explicit EventStream(const Path& output);
  EventStream(const EventStream&) = delete;
  EventStream& operator=(const EventStream&) = delete;

  /// A regular file goes again, unless it was published.
  ~EventStream();

  void append(std::string_view text);

  /// A regular file appears under its name only now.
  void publish();

 private:
  class Compressor;

  std::optional<Output> output_;
  std::unique_ptr<Compressor> compressor_;
};

}  // namespace bfkl
