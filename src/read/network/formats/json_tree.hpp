#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <string_view>
#include <vector>

#include "oddsmith/source.hpp"
#include "read/network/graph.hpp"

namespace oddsmith::network {

/// JSON whose values know their lines. It is one flat list, so no depth is too great.
class JsonTree {
 public:
  enum class Kind : std::uint8_t { null, truth, number, text, array, object };

  /// What is absent reads as null.
  class Value {
   public:
    [[nodiscard]] Kind kind() const { return tree_->entries_[at_].kind; }
    [[nodiscard]] bool is(Kind wanted) const { return kind() == wanted; }
    [[nodiscard]] int line() const { return tree_->entries_[at_].line; }
    [[nodiscard]] std::string_view key() const { return tree_->keys_[at_]; }
    /// Of a text, a number or a truth value; else empty.
    [[nodiscard]] std::string_view text() const { return tree_->texts_[at_]; }
    /// Of an array or an object.
    [[nodiscard]] std::vector<Value> members() const;
    /// Throws: Error if the object has that key twice.
    [[nodiscard]] Value operator[](std::string_view wanted) const;

   private:
    friend JsonTree;
    Value(const JsonTree& tree, std::uint32_t at) : tree_(&tree), at_(at) {}

    const JsonTree* tree_;
    std::uint32_t at_;
  };

  /// The text may hold several documents, and Python's NaN for null. Throws: Error.
  JsonTree(const Source& source, const Limits& limits);

  [[nodiscard]] std::vector<Value> documents() const { return Value(*this, 1).members(); }

 private:
  class Builder;
  struct Entry {
    Kind kind;
    int line;
    std::uint32_t end;  // Past its last descendant.
  };

  std::string file_;
  std::deque<Entry> entries_;  // A null, and then the array of the documents.
  Strings keys_;
  Strings texts_;
};

/// Makes a member of an object an attribute. The members of an object within it are called
/// `outer.inner`, and lists are passed over.
void set_attribute(JsonTree::Value member, std::size_t index, Columns& columns);

}  // namespace oddsmith::network
