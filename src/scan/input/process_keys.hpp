// How an input picks its processes, and how their keys join the table.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "scan/input/entries.hpp"
#include "scan/input/keys.hpp"

namespace bfkl::input {

/// The words that the processes have for that part of their choice, each once.
Words process_words(std::string_view ProcessChoice::*part);

/// The process's own declaration of a key; null if it has none.
const PointKey* declared_key(const Process& process, std::string_view name);

/// Each name once. It applies to the points whose process declares it, and goes by that declaration.
std::vector<Key> with_process_keys(std::vector<Key> common);

/// Refuses a choice that no process has.
const Process& chosen_process(const ProcessChoice& choice, const Entries& entries);

/// What sets it apart from the default, as in sampler.method = "paper".
std::string choice_text(const ProcessChoice& choice);

}  // namespace bfkl::input
