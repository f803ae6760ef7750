#include "scan/input/process_keys.hpp"

#include <fmt/format.h>

#include <map>

#include "processes/list.hpp"

namespace bfkl::input {
namespace {

const std::vector<PointKey>& keys_of(const Process& process) {
  static const auto declared = [] {
    std::map<const Process*, std::vector<PointKey>> keys;
    for (const Process* each : all_processes()) keys[each] = each->keys();
    return keys;
  }();
  return declared.at(&process);
}

/// Of the processes that `is_meant`, each word once.
template <class Predicate>
Words words_of(std::string_view ProcessChoice::*part, Predicate is_meant) {
  Words words;
  for (const Process* process : all_processes()) {
    const std::string_view word = process->choice().*part;
    if (is_meant(*process) && !word.empty() && std::ranges::count(words, word) == 0) words.push_back(word);
  }
  return words;
}

std::string why_ignored(std::string_view name) {
  const auto declares = [&](const Process& process) { return declared_key(process, name) != nullptr; };
  const Words methods = words_of(&ProcessChoice::method, declares);
  if (std::ranges::count(methods, ProcessChoice{}.method) == 0)
    return "has no effect unless sampler.method is " + either_of(methods);
  return "has no effect unless process.kind is " + either_of(words_of(&ProcessChoice::kind, declares));
}

Key dispatching_key(const PointKey& first) {
  std::map<const Process*, const PointKey*> declarations;
  for (const Process* process : all_processes()) declarations[process] = declared_key(*process, first.name);
  const auto own = [declarations](const PointSpec& spec) { return declarations.at(&process_of(spec)); };
  Key key{first};
  key.applies = {[=](const PointSpec& spec) { return own(spec) != nullptr && own(spec)->applies(spec); },
                 why_ignored(first.name)};
  if (!first.is_axis()) return key;
  key.field.set = [=](const Value& value, PointSpec& spec) { own(spec)->field.set(value, spec); };
  key.field.get = [=](const PointSpec& spec) { return own(spec)->field.get(spec); };
  return key;
}

}  // namespace

Words process_words(std::string_view ProcessChoice::*part) {
  return words_of(part, [](const Process& /*process*/) { return true; });
}

const PointKey* declared_key(const Process& process, std::string_view name) {
  const std::vector<PointKey>& keys = keys_of(process);
  const auto found = std::ranges::find(keys, name, &PointKey::name);
  return found != keys.end() ? &*found : nullptr;
}

std::vector<Key> with_process_keys(std::vector<Key> common) {
  std::vector<Key> keys = std::move(common);
  for (const Process* process : all_processes()) {
    std::string_view before = "process.kind";
    for (const PointKey& key : keys_of(*process)) {
      if (std::ranges::find(keys, key.name, &Key::name) == keys.end())
        keys.insert(std::ranges::find(keys, key.after.empty() ? before : key.after, &Key::name) + 1,
                    dispatching_key(key));
      before = key.name;
    }
  }
  return keys;
}

const Process& chosen_process(const ProcessChoice& choice, const Entries& entries) {
  if (const Process* process = find_process(choice)) return *process;
  const ProcessChoice any_method{.kind = choice.kind, .table = choice.table};
  if (find_process(any_method) != nullptr) {
    refuse(entries.blame({"sampler.method", "process.kind"}),
           choice_text(choice) + " is not supported together with " + choice_text(any_method));
  }
  const Place place = entries.blame({"process.kind", std::string(choice.table)});
  if (choice.table.empty()) {
    const auto is_of_kind = [&](const Process& process) { return process.choice().kind == choice.kind; };
    refuse(place, fmt::format("{} needs [{}]", choice_text(any_method),
                              words_of(&ProcessChoice::table, is_of_kind).at(0)));
  }
  const auto has_table = [&](const Process& process) { return process.choice().table == choice.table; };
  refuse(place, fmt::format("[{}] needs process.kind = {}", choice.table,
                            either_of(words_of(&ProcessChoice::kind, has_table))));
}

std::string choice_text(const ProcessChoice& choice) {
  if (choice.method != ProcessChoice{}.method) return fmt::format("sampler.method = \"{}\"", choice.method);
  return choice.table.empty() ? fmt::format("process.kind = \"{}\"", choice.kind)
                              : fmt::format("[{}]", choice.table);
}

}  // namespace bfkl::input
