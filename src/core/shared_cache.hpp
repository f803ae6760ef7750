// Tables that the threads of one process build once and then share.
#pragma once

#include <algorithm>
#include <cstddef>
#include <list>
#include <memory>
#include <mutex>
#include <utility>

namespace bfkl {

/// Keeps the values of the most recently used keys. A value must depend on its key alone.
template <class Key, class Value>
class SharedCache {
 public:
  explicit SharedCache(std::size_t capacity) : capacity_(capacity) {}

  /// `build()` returns a Value. Threads that want the same key wait for it; others do not.
  template <class Build>
  std::shared_ptr<const Value> get(const Key& key, Build build) {
    const std::shared_ptr<Slot> slot = slot_for(key);
    const std::scoped_lock lock(slot->building);
    if (!slot->value) slot->value = std::make_shared<const Value>(build());
    return slot->value;
  }

 private:
  struct Slot {
    std::mutex building;
    std::shared_ptr<const Value> value;
  };

  std::shared_ptr<Slot> slot_for(const Key& key) {
    const std::scoped_lock lock(mutex_);
    const auto found =
        std::find_if(slots_.begin(), slots_.end(), [&](const auto& entry) { return entry.first == key; });
    if (found != slots_.end()) {
      slots_.splice(slots_.begin(), slots_, found);
    } else {
      slots_.emplace_front(key, std::make_shared<Slot>());
      if (slots_.size() > capacity_) slots_.pop_back();
    }
    return slots_.front().second;
  }

  std::size_t capacity_;
  std::mutex mutex_;
  std::list<std::pair<Key, std::shared_ptr<Slot>>> slots_;
};

}  // namespace bfkl
