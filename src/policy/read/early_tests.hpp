#pragma once

#include <set>
#include <span>
#include <string>
#include <utility>

#include "read/logic/facts.hpp"

namespace oddsmith::policy {

/// Finds goals such as `s > 1` in the body of a rule. Rules run before any decision or observation
/// has a value, so such a goal tests the name itself.
class EarlyTests {
 public:
  explicit EarlyTests(const logic::Terms& terms) : terms_(terms) {}

  /// Takes the names of decide/3 or observe/3 facts.
  void declare(std::span<const logic::Fact> facts);

  /// What is wrong with the goal and how to put it right, or nothing.
  [[nodiscard]] std::string check(logic::Term goal) const;

 private:
  /// The first declared name in the term, or `no_term`.
  [[nodiscard]] logic::Term name_in(logic::Term term) const;

  const logic::Terms& terms_;
  std::set<std::pair<logic::Term, std::uint32_t>> names_;  // With their arities.
};

}  // namespace oddsmith::policy
