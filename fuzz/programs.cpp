#include <algorithm>
#include <array>

#include "model/goal.hpp"
#include "model/simplify.hpp"
#include "policy/model/goal.hpp"
#include "policy/read/read.hpp"
#include "read/logic/load.hpp"
#include "read/strategy_file.hpp"
#include "targets.hpp"

namespace oddsmith::fuzz {
namespace {

/// `consult` must not reach a file by an absolute path, whether plain or escaped.
bool may_name_a_file(const Source& source) {
  return std::ranges::any_of(std::array{"'/", "\"/", "'\\", "\"\\"}, [&](const char* start) {
    return source.text.find(start) != std::string::npos;
  });
}

}  // namespace

void try_program(const Source& source, const Limits& limits) {
  if (may_name_a_file(source)) return;
  logic::Request request;
  request.task = source.text.size() % 4 == 0 ? logic::Task::infer : logic::Task::solve;
  request.every_decision = source.text.size() % 4 == 1;
  const Model model = simplify(logic::load({&source, 1}, request, limits).model, limits);
  static_cast<void>(make_goal(model, Negations::subtract));
}

void try_policy(const Source& source, const Limits& limits) {
  if (may_name_a_file(source)) return;
  const auto ignore = [](const auto&...) {};
  static_cast<void>(policy::make_goal(policy::read_problem(source, ignore, limits), limits));
}

void try_strategy(const Source& source, const Limits& limits) {
  const Source program{"program.pl", "?::a. ?::pick(X). e :- a. e :- pick(1). query(e)."};
  const std::vector<NamedEvent> atoms = read_strategy(source);
  logic::Request request;
  request.named_decisions = atoms;
  static_cast<void>(logic::load({&program, 1}, request, limits));
}

}  // namespace oddsmith::fuzz
