#pragma once

#include <string>
#include <vector>

#include "read/logic/program/program.hpp"
#include "read/logic/syntax/parser.hpp"

namespace oddsmith::logic {

/// Refuses evidence that would not mean what it seems to: a capital letter has made a variable of
/// its value or of a constant, or it has a label, which a utility may not have either. Every member
/// throws Error.
class EvidenceCheck {
 public:
  explicit EvidenceCheck(Program& program) : program_(program), terms_(program.terms) {}

  /// Requires: `parser` has just read the clause, as only it knows the variables' names.
  void add(const Statement& clause, const Parser& parser);

  /// Call it once all clauses are defined.
  void finish() const;

 private:
  /// A variable in an event, which nothing else in its clause mentions.
  struct Lone {
    std::string name;
    Place place;
  };

  void refuse_labels() const;
  void refuse_capitalised_constants() const;

  Program& program_;
  Terms& terms_;
  std::vector<Lone> lone_;
};

}  // namespace oddsmith::logic
