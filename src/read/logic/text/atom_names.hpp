#pragma once

#include <string>
#include <unordered_set>

#include "read/logic/terms/fault.hpp"
#include "read/logic/terms/terms.hpp"

namespace oddsmith::logic {

/// Hands out the atoms of a program text, each at most once. Names are compared as terms.
class AtomNames {
 public:
  /// The atom that `name` reads as, or `no_term` if a program could not define it.
  Term parse(const std::string& name);
  [[nodiscard]] bool ground(Term atom) const { return terms_.ground(atom); }

  /// Returns whether the atom was still free.
  bool claim(Term atom) { return claimed_.insert(atom).second; }
  /// Claims and returns a name of the form `aux_N`.
  std::string invent();
  /// `name` if a program could define it, else `name` in quotes.
  std::string definable(const std::string& name);

 private:
  Limits limits_;
  Meter meter_{limits_};
  Terms terms_;
  std::unordered_set<Term> claimed_;
  std::size_t invented_ = 0;
};

}  // namespace oddsmith::logic
