#pragma once

#include <optional>
#include <string>
#include <utility>

#include "oddsmith/result.hpp"

// The documents are put together as text, since a probability such as 1e-400 is a valid JSON number
// that no JSON library holds. Strings are escaped by the library.
namespace oddsmith::report {

[[nodiscard]] std::string json_string(const std::string& text);
/// null unless it is finite.
[[nodiscard]] std::string number(std::optional<double> value);
[[nodiscard]] std::string constraint(const ConstraintResult& result);
[[nodiscard]] std::string statistics(const Statistics& stats);
[[nodiscard]] std::string interval(const Sampled& sampled);

template <class Items, class Show>
std::string list(const Items& items, Show show) {
  std::string text = "[";
  for (const auto& item : items) text.append(text.size() > 1 ? ", " : "").append(show(item));
  return std::move(text) + "]";
}

/// The list of all strategies can be very long, so nothing here copies the text.
class Object {
 public:
  Object& add(const std::string& key, const std::string& value) {
    text_.append(text_.size() > 1 ? ", " : "").append(json_string(key)).append(": ").append(value);
    return *this;
  }
  /// Leaves the object empty.
  [[nodiscard]] std::string text() { return std::move(text_) + "}"; }

 private:
  std::string text_ = "{";
};

/// The fields of every result, with `strategy` as JSON. More may be added.
[[nodiscard]] Object result_object(const Result& result, const std::string& strategy);

}  // namespace oddsmith::report
