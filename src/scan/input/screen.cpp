#include "scan/input/screen.hpp"

#include <algorithm>
#include <utility>

#include "scan/input/encoding.hpp"
#include "scan/input/limits.hpp"
#include "scan/input/slips.hpp"

namespace bfkl::input {
namespace {

constexpr std::size_t max_keys = 1'000;
constexpr std::size_t max_commas = max_points + max_keys;

class Screen {
 public:
  Screen(std::string_view text, Place origin) : rest_(text), place_(std::move(origin)) {}

  ScreenedText run() {
    while (!rest_.empty()) step();
    end_statement();
    return std::move(result_);
  }

 private:
  enum class Expect { statement, key, after_key, value, after_value };

  void step() {
    const char c = rest_.front();
    if (c == '\n') return end_line();
    if (c == '#') return rest_.remove_prefix(std::min(rest_.find('\n'), rest_.size()));
    if (const Character next = first_character(rest_); is_blank(next.code)) {
      result_.toml += ' ';
      return rest_.remove_prefix(next.bytes);
    }
    if (expect_ == Expect::statement) return begin_statement();
    if (expect_ == Expect::key) return key_part();
    if (expect_ == Expect::after_key) return after_key();
    if (expect_ == Expect::value) return value();
    after_value();
  }

  void end_line() {
    if (open_.empty()) end_statement();
    if (in('{')) refuse(place_, "a table in braces must close on the line where it opens");
    copy(1);
  }

  void end_statement() {
    if (!open_.empty()) refuse(place_, "a bracket is never closed");
    if (in_header_) refuse(place_, "the table's name must end with ]");
    if (expect_ == Expect::value) refuse(place_, "the value is missing");
    if (expect_ == Expect::key || expect_ == Expect::after_key) refuse(place_, "expected key = value");
    expect_ = Expect::statement;
  }

  void begin_statement() {
    in_header_ = rest_.front() == '[';
    if (in_header_) table_.clear();
    naming_ = place_.line > 0;
    if (naming_) place_.key = table_;
    dots_ =
        static_cast<std::size_t>(std::count(table_.begin(), table_.end(), '.')) + (table_.empty() ? 0 : 1);
    if (rest_.starts_with("[[")) refuse(place_, "write a table's name in single brackets, as in [scan]");
    if (in_header_) copy(1);
    expect_ = Expect::key;
  }

  void key_part() {
    if (in('{') && rest_.front() == '}') return close();
    const bool quoted = at_quote();
    const std::string_view part = rest_.substr(0, quoted ? string_length(rest_, place_) : key_length(rest_));
    if (part.empty()) refuse(place_, unexpected(rest_, "a key"));
    if (naming_) place_.key += (place_.key.empty() ? "" : ".") + excerpt(part);
    copy(part.size());
    expect_ = Expect::after_key;
  }

  void after_key() {
    const char c = rest_.front();
    if (c != '.' && c != (in_header_ ? ']' : '=')) refuse(place_, unexpected(rest_, in_header_ ? "]" : "="));
    copy(1);
    if (c == '.') {
      ++dots_;
      expect_ = Expect::key;
      return check_depth();
    }
    if (++keys_ > max_keys) refuse(place_, "more than 1,000 keys and tables");
    if (naming_) result_.keys[place_.line] = place_.key;
    if (in_header_) table_ = place_.key;
    expect_ = in_header_ ? Expect::after_value : Expect::value;
    naming_ = in_header_ = false;
  }

  void value() {
    const char c = rest_.front();
    if (c == ']' && in('[')) return close();
    if (c == '[' || c == '{') return open(c);
    expect_ = Expect::after_value;
    if (at_quote()) return copy(string_length(rest_, place_));
    const std::string_view word = bare_value(rest_, place_);
    check_comma_after(word, rest_.substr(word.size()), in('[') ? &commas_ : nullptr, place_);
    // As text, it keeps its zeros for the reader of counts to object to.
    const std::string_view quote = may_be_thousands(word) ? "\"" : "";
    result_.toml += quote;
    copy(word.size());
    result_.toml += quote;
  }

  void after_value() {
    const char c = rest_.front();
    if ((c == ']' && in('[')) || (c == '}' && in('{'))) return close();
    if (open_.empty()) refuse(place_, unexpected(rest_, "the end of the line") + hint_after_value(rest_));
    if (c != ',') refuse(place_, unexpected(rest_, in('[') ? "a comma or ]" : "a comma or }"));
    if (++comma_count_ > max_commas) refuse(place_, "more than 100,000 points");
    expect_ = in('[') ? Expect::value : Expect::key;
    copy(1);
  }

  void open(char bracket) {
    open_ += bracket;
    check_depth();
    commas_ = {};
    expect_ = bracket == '[' ? Expect::value : Expect::key;
    if (++keys_ > max_keys) refuse(place_, "more than 1,000 lists and tables");
    copy(1);
  }

  void close() {
    open_.pop_back();
    expect_ = Expect::after_value;
    copy(1);
  }

  void check_depth() const {
    if (dots_ + open_.size() > max_nesting) refuse(place_, "nested more than 16 deep");
  }

  void copy(std::size_t length) {
    const std::string_view text = rest_.substr(0, length);
    if (place_.line > 0) place_.line += static_cast<std::size_t>(std::count(text.begin(), text.end(), '\n'));
    result_.toml += text;
    rest_.remove_prefix(length);
  }

  bool in(char bracket) const { return open_.ends_with(bracket); }
  bool at_quote() const { return rest_.front() == '"' || rest_.front() == '\''; }

  std::string_view rest_;
  Place place_;
  ScreenedText result_;
  Expect expect_ = Expect::statement;
  std::string table_;  ///< of the last header
  std::string open_;   ///< the brackets that are not closed yet
  ListCommas commas_;
  bool in_header_ = false;
  bool naming_ = false;  ///< whether the key being read is the statement's own
  std::size_t dots_ = 0;
  std::size_t keys_ = 0;
  std::size_t comma_count_ = 0;
};

}  // namespace

ScreenedText screen(std::string_view text, const Place& origin) {
  return Screen(text, origin).run();
}

}  // namespace bfkl::input
