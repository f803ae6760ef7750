// The words that stand for the values of an enumeration, in inputs and in result files.
#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <string_view>

namespace bfkl::input {

using Words = std::array<std::string_view, 3>;

// Each in the order of its enumeration.
constexpr Words kernel_words{"ll", "nll", "nll_resummed"};
constexpr Words constraint_words{"none", "collinear"};
constexpr Words scheme_words{"paper", "local"};
constexpr Words polarisation_words{"T", "L"};
constexpr Words beam_words{"pp", "ppbar"};
constexpr Words energy_words{"all", "jets"};
constexpr Words truth_words{"false", "true"};

template <class Enumeration>
std::string word_for(const Words& words, Enumeration value) {
  return std::string(words.at(static_cast<std::size_t>(value)));
}

}  // namespace bfkl::input
