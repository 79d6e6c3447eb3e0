#include "solve/solve.hpp"

#include <fmt/format.h>

#include <span>

#include "compile/chances.hpp"
#include "compile/compile.hpp"

namespace oddsmith {
namespace {

using Facts = std::span<const NamedEvent>;

/// Narrows a conflict down by halves, so that k facts among n take about k log n compilations.
class ConflictFinder {
 public:
  ConflictFinder(Model model, const Strategy& strategy, const Job& job)
      : model_(std::move(model)), strategy_(strategy), job_(job) {
    model_.queries.clear();
    model_.objective.reset();
    model_.constraints.clear();
    model_.evidence.clear();
  }

  /// A least part of `facts` that is impossible together with the model's evidence.
  /// Requires: all of them are, and that evidence alone is not.
  std::vector<NamedEvent> narrow(Facts facts) {
    if (facts.size() == 1) return {facts[0]};
    const Facts early = facts.first(facts.size() / 2);
    std::vector<NamedEvent> late = narrow_given(early, facts.subspan(early.size()));
    std::vector<NamedEvent> conflict = narrow_given(late, early);
    conflict.insert(conflict.end(), late.begin(), late.end());
    return conflict;
  }

 private:
  std::vector<NamedEvent> narrow_given(Facts given, Facts facts) {
    model_.evidence.insert(model_.evidence.end(), given.begin(), given.end());
    std::vector<NamedEvent> needed;
    if (given.empty() || possible()) needed = narrow(facts);
    model_.evidence.resize(model_.evidence.size() - given.size());
    return needed;
  }

  [[nodiscard]] bool possible() const {
    CompileSettings settings = job_.tuning().compile;
    settings.representation = Representation::automatic;
    const Problem problem(model_, job_.limits());
    return event_chances(*compile(problem, settings, job_.limits()), strategy_).has_value();
  }

  Model model_;
  const Strategy& strategy_;
  const Job& job_;
};

}  // namespace

Error inconsistent_evidence(Model model, const Strategy& strategy, const Job& job) {
  constexpr std::size_t most_shown = 20;
  const std::vector<NamedEvent> all = model.evidence;
  const std::vector<NamedEvent> conflict =
      ConflictFinder(std::move(model), strategy, job).narrow(all);
  std::vector<std::string> shown;
  for (std::size_t i = 0; i < std::min(conflict.size(), most_shown); ++i) {
    shown.push_back(conflict[i].name);
    // Evidence that a call gives has no line.
    if (conflict[i].where.line > 0)
      shown.back() += fmt::format(" (line {})", conflict[i].where.line);
  }
  if (conflict.size() > most_shown)
    shown.push_back(fmt::format("{} more", conflict.size() - most_shown));
  const std::string message =
      conflict.size() == 1
          ? fmt::format("the evidence {} has probability 0; remove or correct it", shown[0])
          : fmt::format(
                "the evidence is inconsistent: {} cannot hold together; remove or correct one of "
                "them",
                fmt::join(shown, " and "));
  return input_error("InconsistentEvidenceError", message, conflict.back().where);
}

}  // namespace oddsmith
