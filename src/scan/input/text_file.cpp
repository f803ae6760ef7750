#include "scan/input/text_file.hpp"

#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

namespace bfkl::input {

std::string read_text_file(const std::string& path, std::size_t most_bytes, const Place& place,
                           const std::string& failure) {
  const auto close = [](std::FILE* open) { std::fclose(open); };
  const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "rb"), close);
  std::string bytes(most_bytes + 1, '\0');
  if (file) bytes.resize(std::fread(bytes.data(), 1, bytes.size(), file.get()));
  if (!file || std::ferror(file.get()) != 0)
    refuse(place, failure + ": " + std::generic_category().message(errno));
  if (bytes.size() > most_bytes)
    refuse(place, "larger than " + std::to_string(most_bytes >> 20) + " MiB, the limit for an input");
  return bytes;
}

}  // namespace bfkl::input
