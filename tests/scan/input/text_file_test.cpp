#include "scan/input/text_file.hpp"

#include <doctest/doctest.h>
#include <unistd.h>

#include <array>
#include <cstdlib>
#include <fstream>

#include "inputs.hpp"

namespace bfkl {
namespace {

namespace fs = std::filesystem;

struct ScratchFolder {
  ScratchFolder() {
    std::string name = fs::temp_directory_path() / "bfkl-test-XXXXXX";
    path = fs::canonical(mkdtemp(name.data()));
  }
  ~ScratchFolder() { remove_all(path); }

  fs::path path;
};

TEST_CASE("a name may start at a home folder") {
  setenv("HOME", "/home/some one", 1);
  CHECK(expand_home("~/a.toml") == "/home/some one/a.toml");
  for (const char* name : {"~a.toml", "./~/a.toml", "~no such user/a.toml", ""})
    CHECK(expand_home(name) == name);
  CHECK(read_with("[output]\nfile = '~/a.h5'").file == "/home/some one/a.h5");
  CHECK(input::find_file("~/t.csv", "jobs/a.toml", {}) == "/home/some one/t.csv");
}

TEST_CASE("a file is found beside the input, or else beside the file that the input links to") {
  const ScratchFolder scratch;
  const fs::path real = scratch.path / "real";
  const fs::path link = scratch.path / "link.toml";
  create_directory(real);
  for (const fs::path& file :
       {real / "a.toml", real / "far.csv", real / "both.csv", scratch.path / "both.csv"})
    std::ofstream(file) << "text";
  fs::create_symlink("real/a.toml", link);
  CHECK(input::find_file("both.csv", link, {}) == scratch.path / "both.csv");
  CHECK(input::find_file("far.csv", link, {}) == real / "far.csv");
  CHECK(input::find_file("none.csv", link, {}) == scratch.path / "none.csv");
  CHECK(input::find_file("/t.csv", link, {}) == "/t.csv");
  for (const char* piped : {"/dev/stdin", "/dev/fd/63", "/proc/self/fd/0"})
    CHECK(input::find_file("t.csv", piped, {}) == "t.csv");
  CHECK(input::find_file("t.csv", "/dev/shm/a.toml", {}) == "/dev/shm/t.csv");
}

TEST_CASE("an input may be a pipe") {
  std::array<int, 2> ends{};
  REQUIRE(pipe(ends.data()) == 0);
  REQUIRE(write(ends[1], least_input.data(), least_input.size()) == std::ssize(least_input));
  close(ends[1]);
  const std::string name = "/dev/fd/" + std::to_string(ends[0]);
  CHECK(read_input_file(name) == least_input);
  close(ends[0]);
}

}  // namespace
}  // namespace bfkl
