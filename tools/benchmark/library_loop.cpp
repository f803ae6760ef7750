// The C++ library's side of headline.py and generating.py: prints the CPU seconds for so many complete
// ladders, and their gluons.
#include <bfkl/generator.hpp>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <string>

#include "core/simd.hpp"

int main(int argc, char** argv) try {
  if (argc != 5) {
    std::fputs("usage: library_loop ALPHA_S Y ll|nll_resummed LADDERS\n", stderr);
    return 2;
  }
  if (const char* set = std::getenv("BFKL_INSTRUCTION_SET"); set != nullptr && *set != 0)
    bfkl::use_instruction_set(set);
  bfkl::Model model;
  model.alpha_s = std::stod(argv[1]);
  if (std::string(argv[3]) != "ll") model.kernel = bfkl::KernelKind::nll_resummed;
  bfkl::Generator generator(model, std::stod(argv[2]));

  const std::clock_t start = std::clock();
  std::size_t gluons = 0;
  for (auto left = std::stoull(argv[4]); left > 0; --left) gluons += generator.next().gluons.size();
  std::printf("%f %zu\n", static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC, gluons);
} catch (const std::exception& error) {
  std::fprintf(stderr, "library_loop: %s\n", error.what());
  return 1;
}
