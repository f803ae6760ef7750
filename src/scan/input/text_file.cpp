#include "scan/input/text_file.hpp"

#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <iostream>

namespace bfkl::input {

std::string with_home(const std::string& name, const Place& place) {
  if (!name.starts_with("~/")) return name;
  const char* home = std::getenv("HOME");
  if (home == nullptr || *home == '\0') refuse(place, "~ stands for the home folder, but HOME is not set");
  return home + name.substr(1);
}

std::filesystem::path find_file(const std::string& name, const std::filesystem::path& input_name,
                                const Place& place) {
  if (name.empty() || name.find('\0') != std::string::npos) refuse(place, "must name a file");
  std::filesystem::path path = with_home(name, place);
  const std::filesystem::path folder = input_name.parent_path();
  if (folder == "/dev" || folder == "/dev/fd" || folder == "/proc/self/fd") return path;
  std::error_code ignored;
  if (exists(folder / path, ignored)) return folder / path;
  std::filesystem::path beside_target = canonical(input_name, ignored).parent_path() / path;
  if (beside_target.is_absolute() && exists(beside_target, ignored)) return beside_target;
  const bool is_override = place.line == 0;
  return is_override && exists(path, ignored) ? path : folder / path;
}

std::string without_folders(const std::filesystem::path& name) {
  return name.is_absolute() ? name.filename() : name;
}

std::string read_text_file(const std::string& path, std::size_t most_bytes, const Place& place,
                           const std::string& failure) {
  std::ifstream file;
  // Opening /dev/stdin anew fails where it is a socket, as under ssh.
  if (path != "/dev/stdin") file.open(path, std::ios::binary);
  std::istream& stream = path == "/dev/stdin" ? std::cin : file;
  std::string bytes;
  for (char byte = 0; bytes.size() <= most_bytes && stream.get(byte);) bytes += byte;
  if (bytes.size() > most_bytes)
    refuse(place, "larger than " + std::to_string(most_bytes >> 20) + " MiB, the limit for an input");
  if (!stream.eof()) refuse(place, failure + ": " + std::strerror(errno));
  return bytes;
}

}  // namespace bfkl::input
