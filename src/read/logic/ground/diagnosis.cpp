#include <string>

#include "read/logic/ground/grounder.hpp"
#include "read/logic/syntax/printer.hpp"

namespace oddsmith::logic {

void Grounder::check_size(Term term) const {
  const auto exceeds = [](std::uint64_t amount, std::uint64_t limit, const char* what) {
    if (amount <= limit) return;
    throw Fault(grounding_limit, "grounding needs more than " + std::to_string(limit) + what);
  };
  exceeds(terms_.depth(term), allowance_.depth, " levels in one term");
  exceeds(leaders_.size(), allowance_.depth, " nested calls");
  exceeds(tables_.size(), allowance_.size, " calls and answers");
  exceeds(terms_.size(), 3 * allowance_.size / 2, " terms");
  exceeds(output_.formula.literal_count(), 8 * allowance_.size, " literals");
}

Place Grounder::current_place() const {
  if (at_.clause == none) return root_place_;
  const Clause& clause = program_.clauses[at_.clause];
  return at_.current == none ? clause.place : clause.body[at_.current].place;
}

void Grounder::report(const Fault& fault) {
  Place place = current_place();
  std::string message = fault.what();
  if (std::string_view(fault.kind()) == grounding_limit && at_.table != none) {
    // Few tables mean that the work is in the clause being run, not in a runaway recursion.
    const bool many = tables_.size() > allowance_.size / 1000;
    const PredicateId culprit = many ? tables_.largest_predicate() : tables_[at_.table].predicate;
    const std::vector<ClauseId>& clauses = program_.predicates[culprit].clauses();
    if (culprit != tables_[at_.table].predicate && !clauses.empty()) {
      place = program_.clauses[clauses.back()].place;
    }
    message += ", mostly for " + program_.indicator(culprit) +
               ", which may be endless; bound its recursion, or call it with more arguments known";
  }
  // A mistake that surfaces in a library was made where the program called it.
  for (auto task = tasks_.rbegin(); task != tasks_.rend() && program_.in_library(place); ++task) {
    const Progress& caller = task->frame.progress;
    if (caller.clause != none) place = program_.clauses[caller.clause].body[caller.current].place;
  }
  if (program_.in_library(place)) place = root_place_;
  abandon();
  program_.fail(fault.kind(), message, place);
}

void Grounder::abandon() {
  for (const TableId table : incomplete_) tables_.forget(table);
  tasks_.clear();
  task_data_.clear();
  waiting_.clear();
  incomplete_.clear();
  leaders_.clear();
}

}  // namespace oddsmith::logic
