#include "read/network/formats/json_tree.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <nlohmann/json.hpp>

#include "read/table/text.hpp"
#include "support/unicode.hpp"

namespace oddsmith::network {
namespace {

struct JsonPosition {
  const char* at;
  int line = 1;
};

/// Lets the parser's handlers see how far it has read.
struct JsonCursor {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = const char&;

  const char& operator*() const { return *position->at; }
  JsonCursor& operator++() {
    if (*position->at++ == '\n') ++position->line;
    return *this;
  }
  bool operator==(const JsonCursor& other) const { return position->at == other.position->at; }

  JsonPosition* position;
};

std::string with_null_for_nan(std::string_view text) {
  std::string plain;
  bool quoted = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (!quoted && text.substr(at).starts_with("NaN")) {
      plain += "null";
      at += 2;
      continue;
    }
    plain += text[at];
    if (text[at] == '"') quoted = !quoted;
    if (text[at] == '\\' && at + 1 < text.size()) plain += text[++at];
  }
  return plain;
}

}  // namespace

class JsonTree::Builder : public nlohmann::json::json_sax_t {
 public:
  Builder(JsonTree& tree, const int& line, const Limits& limits)
      : tree_(tree), line_(line), ticker_(limits) {
    add(Kind::null);
    open(Kind::array);
  }

  bool null() override { return add(Kind::null); }
  bool boolean(bool value) override { return add(Kind::truth, value ? "true" : "false"); }
  bool number_integer(std::int64_t value) override {
    return add(Kind::number, std::to_string(value));
  }
  bool number_unsigned(std::uint64_t value) override {
    return add(Kind::number, std::to_string(value));
  }
  bool number_float(double value, const std::string& written) override {
    const bool is_long_id = written.find_first_not_of("-0123456789") == std::string::npos;
    return add(Kind::number, is_long_id ? written : fmt::format("{}", value));
  }
  bool string(std::string& text) override { return add(Kind::text, composed(text)); }
  bool binary(nlohmann::json::binary_t& /*bytes*/) override { return false; }
  bool key(std::string& text) override {
    tree_.keys_.set(tree_.entries_.size(), composed(text));
    return true;
  }
  bool start_object(std::size_t /*size*/) override { return open(Kind::object); }
  bool start_array(std::size_t /*size*/) override { return open(Kind::array); }
  bool end_object() override { return end_array(); }
  bool end_array() override {
    tree_.entries_[open_.back()].end = static_cast<std::uint32_t>(tree_.entries_.size());
    open_.pop_back();
    return true;
  }
  bool parse_error(std::size_t /*byte*/, const std::string& /*token*/,
                   const nlohmann::json::exception& fault) override {
    std::string_view cause = fault.what();
    const std::size_t dash = cause.find(" - ");
    cause.remove_prefix(dash != std::string_view::npos ? dash + 3 : cause.find("] ") + 2);
    cause = cause.substr(0, std::min(cause.find_first_of(";:'"), cause.size()));
    if (cause == "unexpected ") cause = "a misplaced comma, colon or bracket";
    throw input_error("NetworkError",
                      fmt::format("this is not valid JSON ({}); mend it here, or save it again",
                                  table::trimmed(cause)),
                      {tree_.file_, line_, 1});
  }

 private:
  bool add(Kind kind, std::string_view text = {}) {
    ticker_.tick();
    const auto at = static_cast<std::uint32_t>(tree_.entries_.size());
    tree_.entries_.push_back({kind, line_, at + 1});
    tree_.texts_.set(at, text);
    return true;
  }
  bool open(Kind kind) {
    open_.push_back(static_cast<std::uint32_t>(tree_.entries_.size()));
    return add(kind);
  }

  JsonTree& tree_;
  const int& line_;  // That the parser is in.
  Ticker ticker_;
  std::vector<std::uint32_t> open_;
};

JsonTree::JsonTree(const Source& source, const Limits& limits) : file_(source.name) {
  const bool has_nan = source.text.find("NaN") != std::string::npos;
  const std::string mended = has_nan ? with_null_for_nan(source.text) : "";
  const std::string& text = has_nan ? mended : source.text;
  JsonPosition position{text.data()};
  JsonPosition end{text.data() + text.size()};
  Builder builder(*this, position.line, limits);
  for (JsonCursor cursor{&position}; position.at != end.at;) {
    if (std::string_view(" \t\n\x1E").find(*cursor) != std::string_view::npos) {
      ++cursor;
    } else {
      nlohmann::json::sax_parse(cursor, JsonCursor{&end}, &builder,
                                nlohmann::json::input_format_t::json, false, true);
    }
  }
  builder.end_array();
}

std::vector<JsonTree::Value> JsonTree::Value::members() const {
  std::vector<Value> all;
  for (std::uint32_t at = at_ + 1; at < tree_->entries_[at_].end; at = tree_->entries_[at].end)
    all.push_back({*tree_, at});
  return all;
}

JsonTree::Value JsonTree::Value::operator[](std::string_view wanted) const {
  std::uint32_t found = 0;
  const std::uint32_t end = is(Kind::object) ? tree_->entries_[at_].end : 0;
  for (std::uint32_t at = at_ + 1; at < end; at = tree_->entries_[at].end) {
    if (tree_->keys_[at] != wanted) continue;
    if (found != 0) {
      throw input_error("NetworkError",
                        fmt::format("this object has {} twice; keep one", table::shown(wanted)),
                        {tree_->file_, tree_->entries_[at].line, 1});
    }
    found = at;
  }
  return {*tree_, found};
}

void set_attribute(JsonTree::Value member, std::size_t index, Columns& columns) {
  using Kind = JsonTree::Kind;
  const auto is_single = [](JsonTree::Value value) { return value.kind() < Kind::array; };
  if (is_single(member)) return columns.set(member.key(), index, member.text());
  if (!member.is(Kind::object)) return;
  for (const JsonTree::Value inner : member.members()) {
    if (is_single(inner))
      columns.set(fmt::format("{}.{}", member.key().substr(0, 200), inner.key()), index,
                  inner.text());
  }
}

}  // namespace oddsmith::network
