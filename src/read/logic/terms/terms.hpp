#pragma once

#include <cstdint>
#include <deque>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "support/hash_index.hpp"

namespace oddsmith::logic {

/// A term of a `Terms` store. Equal terms have equal ids. A variable is its number with the top bit
/// set, and needs no storage.
using Term = std::uint32_t;

inline constexpr Term no_term = 0xFFFFFFFFU;
/// "No such item", for every other kind of 32-bit id.
inline constexpr std::uint32_t none = HashIndex::absent;

[[nodiscard]] constexpr Term variable(std::uint32_t number) { return number | 0x80000000U; }
[[nodiscard]] constexpr bool is_variable(Term term) { return term >= 0x80000000U; }
[[nodiscard]] constexpr std::uint32_t number_of(Term term) { return term & 0x7FFFFFFFU; }

/// The atoms that every store starts with.
namespace atoms {
enum : Term {
  nil,
  cons,
  comma,
  semicolon,
  neck,
  arrow,
  label,
  question,
  negation,
  negation_word,
  truth,
  falsity,
  minus,
  colon,
  call,
  tuple,      ///< Groups terms for internal use.
  aggregate,  ///< `avg<X>` is read as this functor applied to `avg` and `X`.
};
}  // namespace atoms

enum class Kind : std::uint8_t { variable, integer, big, real, string, atom, compound };

/// A store of hash-consed terms. Nothing is ever removed.
class Terms {
 public:
  Terms();

  /// An atom prints with quotes if it needs them, or had them where it was first written.
  Term atom(std::string_view text, bool quoted = false);
  /// An atom that differs from every other, whatever its text.
  Term hidden_atom(std::string text);
  Term string(std::string_view text);
  Term integer(std::int64_t value);
  /// Requires: `digits` is the decimal form of an integer that does not fit 64 bits.
  Term big(std::string_view digits);
  /// `last_place` is the worth of its last digit, where it stands in a text.
  Term real(long double value, double last_place = 0);
  /// With no arguments, `name` itself. Requires: `args` does not point into this store.
  Term make(Term name, std::span<const Term> args);
  Term make(Term name, std::initializer_list<Term> args) {
    return make(name, std::span<const Term>(args.begin(), args.size()));
  }
  Term list(std::span<const Term> items, Term tail = atoms::nil);

  [[nodiscard]] Kind kind(Term term) const {
    return is_variable(term) ? Kind::variable : static_cast<Kind>(nodes_[term].kind);
  }
  [[nodiscard]] bool ground(Term term) const { return !is_variable(term) && nodes_[term].ground; }
  [[nodiscard]] bool callable(Term term) const { return kind(term) >= Kind::atom; }
  [[nodiscard]] bool numeric(Term term) const {
    return kind(term) >= Kind::integer && kind(term) <= Kind::real;
  }
  /// The functor of a compound term; any other term is its own name.
  [[nodiscard]] Term name(Term term) const { return is_variable(term) ? term : nodes_[term].name; }
  [[nodiscard]] std::uint32_t arity(Term term) const {
    return is_variable(term) ? 0 : nodes_[term].arity;
  }
  [[nodiscard]] bool is(Term term, Term functor, std::uint32_t count) const {
    return name(term) == functor && arity(term) == count;
  }
  [[nodiscard]] bool is(Term term, std::string_view functor, std::uint32_t count) const {
    return callable(term) && arity(term) == count && text(term) == functor;
  }
  [[nodiscard]] Term arg(Term term, std::uint32_t i) const { return args_[nodes_[term].data + i]; }
  [[nodiscard]] std::vector<Term> args(Term term) const;
  [[nodiscard]] std::uint32_t depth(Term term) const {
    return is_variable(term) ? 0 : nodes_[term].depth;
  }

  /// The text of an atom, a string, a big integer, or a compound term's functor.
  [[nodiscard]] std::string_view text(Term term) const { return text_of(term).text; }
  [[nodiscard]] bool quoted(Term term) const { return text_of(term).quoted; }
  [[nodiscard]] bool hidden(Term term) const { return text_of(term).hidden; }
  [[nodiscard]] std::int64_t integer_value(Term term) const { return integers_[nodes_[term].data]; }
  [[nodiscard]] long double real_value(Term term) const { return reals_[nodes_[term].data]; }
  /// The largest that the number was written with, or 0 if it was only computed.
  [[nodiscard]] double last_place(Term real) const { return last_places_[nodes_[real].data]; }

  /// Appends the items of a list, and returns what follows them: `atoms::nil` for a proper list.
  Term items(Term list, std::vector<Term>& out) const;
  /// Appends the operands of a nest of the binary operator `functor`, from left to right.
  void operands(Term term, Term functor, std::vector<Term>& out) const;

  /// Calls `visit(number)` for each occurrence of a variable, from left to right.
  template <class Visit>
  void each_variable(Term term, Visit visit) const {
    std::vector<Term> later;
    for (;;) {
      if (is_variable(term)) visit(number_of(term));
      const std::uint32_t count = ground(term) ? 0 : arity(term);
      std::uint32_t i = 0;
      for (; i < count && (is_variable(arg(term, i)) || ground(arg(term, i))); ++i) {
        if (is_variable(arg(term, i))) visit(number_of(arg(term, i)));
      }
      for (std::uint32_t j = count; j > i; --j) later.push_back(arg(term, j - 1));
      if (later.empty()) return;
      term = later.back();
      later.pop_back();
    }
  }
  /// One more than the highest number of a variable in `term`.
  [[nodiscard]] std::uint32_t variable_count(Term term) const;

  [[nodiscard]] std::size_t size() const { return nodes_.size(); }

 private:
  struct Node {
    Term name;
    std::uint32_t data;  // An index into the vector that the kind selects.
    std::uint32_t arity;
    std::uint32_t depth : 28;
    std::uint32_t kind : 3;
    std::uint32_t ground : 1;
    /// The first compound whose newest part this is. It is kept here and not in the index, which
    /// saves a cache miss for most new terms.
    Term parent = no_term;
  };
  struct Text {
    std::string text;
    bool quoted;
    bool hidden;
  };

  [[nodiscard]] const Text& text_of(Term term) const { return texts_[nodes_[name(term)].data]; }
  [[nodiscard]] Term next() const { return static_cast<Term>(nodes_.size()); }
  Term add_constant(Kind kind, std::size_t data);
  Term textual(Kind kind, std::string_view text, bool quoted);

  std::vector<Node> nodes_;
  std::vector<Term> args_;
  std::deque<Text> texts_;  // A deque, so that views of the texts stay valid.
  std::vector<std::int64_t> integers_;
  std::vector<long double> reals_;
  std::vector<double> last_places_;  // Along `reals_`.
  HashIndex index_;
};

}  // namespace oddsmith::logic
