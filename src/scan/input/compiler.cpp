#include "scan/input/compiler.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <fstream>
#include <iterator>
#include <sstream>
#include <system_error>
#include <vector>

#include "scan/input/limits.hpp"
#include "scan/input/text_file.hpp"
#include "scan/input/values.hpp"
#include "toolchain.hpp"

namespace bfkl::input {
namespace {

namespace fs = std::filesystem;

class BuildFolder {
 public:
  BuildFolder() {
    std::error_code error;
    const fs::path parent = fs::temp_directory_path(error);
    std::string name = (error ? "/tmp" : parent) / "bfklmpi-XXXXXX";
    if (mkdtemp(name.data()) == nullptr) fail_to_write(name);
    path_ = name;
  }
  BuildFolder(const BuildFolder&) = delete;
  BuildFolder& operator=(const BuildFolder&) = delete;
  ~BuildFolder() {
    std::error_code ignored;
    remove_all(path_, ignored);
  }

  std::string operator/(const std::string& name) const { return path_ / name; }

  void write(const std::string& name, const std::string& text) const {
    std::error_code ignored;
    create_directories((path_ / name).parent_path(), ignored);
    if (!(std::ofstream(path_ / name) << text << std::flush)) fail_to_write(path_ / name);
  }

 private:
  [[noreturn]] static void fail_to_write(const std::string& name) {
    throw CompileError(fmt::format("cannot be compiled, since {} cannot be written ({}); set TMPDIR", name,
                                   std::generic_category().message(errno)),
                       "");
  }

  fs::path path_;
};

std::vector<std::string> compiler_command() {
  const char* chosen = std::getenv("CXX");
  std::istringstream words(chosen != nullptr ? chosen : "");
  std::vector<std::string> command(std::istream_iterator<std::string>(words), {});
  if (command.empty()) command = {access(toolchain::compiler, X_OK) == 0 ? toolchain::compiler : "c++"};
  return command;
}

/// Returns whether the command succeeded. All that it prints goes to the file `log`.
bool run_compiler(std::vector<std::string> command, const std::string& log) {
  std::vector<char*> arguments;
  arguments.reserve(command.size() + 1);
  for (std::string& word : command) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  posix_spawn_file_actions_t streams;
  posix_spawn_file_actions_init(&streams);
  posix_spawn_file_actions_addopen(&streams, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&streams, STDOUT_FILENO, log.c_str(), O_WRONLY | O_CREAT, 0600);
  posix_spawn_file_actions_adddup2(&streams, STDOUT_FILENO, STDERR_FILENO);
  pid_t child = 0;
  const int error = posix_spawnp(&child, arguments.front(), &streams, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&streams);
  if (error != 0) {
    throw CompileError(
        fmt::format("needs a C++ compiler, and {} cannot be run ({}). Name one in CXX, or first run `bfklmpi "
                    "check` on a machine that has one and shares your home folder",
                    command.front(), std::generic_category().message(error)),
        "");
  }
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  return status == 0;
}

std::string first_lines(const std::string& log) {
  std::ifstream file(log);
  std::string text;
  std::string line;
  for (int count = 0; count < 20 && std::getline(file, line); ++count) text += "\n  " + line.substr(0, 300);
  return text;
}

/// The compiler gets the very bytes that went into the digest, under the name of their file.
std::string copy_to_compile(std::string source, const fs::path& path) {
  constexpr std::string_view byte_order_mark = "\xef\xbb\xbf";
  if (source.starts_with(byte_order_mark)) source.erase(0, byte_order_mark.size());
  // A compiler opens the named file to quote it in a message, which would hang on a pipe.
  std::error_code ignored;
  return is_regular_file(path, ignored) ? "#line 1 " + toml_string(path.string()) + "\n" + source : source;
}

}  // namespace

std::string compile_observable(const std::string& source, const fs::path& path) {
  const BuildFolder folder;
  for (const auto& [name, text] : toolchain::headers) folder.write(std::string("include/") + name, text);
  folder.write("source/observable.cpp", copy_to_compile(source, path));
  std::vector<std::string> command = compiler_command();
  // Without contraction every processor rounds alike. The assertions stop a read past the last gluon or jet,
  // which would otherwise find those of an earlier ladder.
  command.insert(
      command.end(),
      {"-std=c++20", "-O2", "-ffp-contract=off", "-D_GLIBCXX_ASSERTIONS", "-Werror=return-type", "-shared",
       "-fPIC", "-fvisibility=hidden", "-Wl,--no-undefined", "-I", folder / "include", "-iquote",
       absolute(path).parent_path(), folder / "source/observable.cpp", "-o", folder / "observable.so"});
  if (!run_compiler(command, folder / "log"))
    throw CompileError(fmt::format("does not compile. {} says:", command.front()),
                       first_lines(folder / "log"));
  return read_text_file(folder / "observable.so", max_observable_bytes, {path, 0, ""},
                        command.front() + " made no library");
}

}  // namespace bfkl::input
