#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "read/logic/builtins/arithmetic.hpp"
#include "read/logic/terms/bindings.hpp"

namespace oddsmith::logic {

/// What a builtin works on.
struct Invocation {
  Terms& terms;
  Bindings& bindings;
  Arithmetic& arithmetic;
  Meter& meter;
  Term goal;  ///< A local term.

  /// The argument, with its variables replaced by their values.
  [[nodiscard]] Term arg(std::uint32_t i) const { return bindings.resolve(terms.arg(goal, i)); }
  [[nodiscard]] bool unify(std::uint32_t i, Term value) const {
    return bindings.unify(terms.arg(goal, i), value);
  }
  /// Throws: Fault unless the argument is a machine integer.
  [[nodiscard]] std::int64_t integer(std::uint32_t i) const;
  /// Throws: Fault unless the argument is a proper list.
  [[nodiscard]] std::vector<Term> list(std::uint32_t i) const;
  /// Throws a Fault that says what argument `i` should have been.
  [[noreturn]] void expected(std::uint32_t i, std::string_view what) const;
};

struct Builtin {
  /// How the answers depend on which arguments are bound at the call.
  enum class Mode : std::uint8_t {
    logical,    ///< They do not.
    demanding,  ///< It is an error unless its inputs are ground, and then it grounds the rest.
    sensitive,  ///< They may.
  };
  /// The builtins that the grounder runs itself, as they have several answers or call other goals.
  enum class Control : std::uint8_t {
    simple,
    between,
    element,
    clause,
    call,
    findall,
    all,
    subquery,
    change,
    function,
    refused
  };

  std::string_view name;
  std::uint32_t arity;
  Mode mode;
  bool (*run)(const Invocation&) = nullptr;  ///< For the simple ones. Throws: Fault.
  std::uint32_t inputs = ~0U;                ///< A bit for each argument that is an input.
  Control control = Control::simple;
  /// Whether a program may define this predicate for itself, as ProbLog has no such builtin.
  bool replaceable = false;
};

[[nodiscard]] std::span<const Builtin> builtins();
/// Null if there is none.
[[nodiscard]] const Builtin* find_builtin(std::string_view name, std::uint32_t arity);

/// A program that `use_module(library(name))` imports. It is parsed only then.
struct Library {
  std::string_view name;
  std::string_view text;
};

[[nodiscard]] std::span<const Library> libraries();

}  // namespace oddsmith::logic
