#include "api/tasks.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "methods/reference/cp/monotonicity.hpp"
#include "solve/methods/pipeline.hpp"
#include "support/refusal.hpp"

namespace oddsmith {
namespace {

cp::Sweep sweep_of(const Options& options) {
  if (const std::optional<cp::Sweep> sweep = sweep_named(options.method)) return *sweep;
  if (options.method == "auto") return cp::Sweep::full;
  throw usage_error("an expectation takes auto or an scmd-* method, not '" + options.method + "'");
}

void add_scores(Expectation::Parts& parts, const Obdd* obdd, cp::Sweep sweep) {
  const cp::SweeperSource source = cp::source_for(parts.compiled, obdd, sweep, parts.unlimited);
  parts.score = std::make_unique<cp::Score>(parts.form, source);
  parts.negated = std::make_unique<cp::Score>(-parts.form, source);
}

void require_valid(const WeightedDiagram& diagram) {
  for (const std::optional<double>& chance : diagram.variables) {
    if (chance && !(*chance >= 0 && *chance <= 1))
      throw usage_error(fmt::format("{} is no probability", *chance));
  }
  for (std::size_t index = 0; index < diagram.nodes.size(); ++index) {
    const WeightedDiagram::Node& node = diagram.nodes[index];
    const auto below = [&](std::uint32_t child) {
      return child < 2 || (child < index + 2 && diagram.nodes[child - 2].variable > node.variable);
    };
    if (node.variable >= diagram.variables.size() || !below(node.low) || !below(node.high)) {
      throw usage_error(fmt::format(
          "node {} needs a known variable, and children that are earlier nodes with later "
          "variables",
          index + 2));
    }
  }
  for (const auto [node, weight] : diagram.roots) {
    if (node >= diagram.nodes.size() + 2 || !(std::abs(weight) <= 1e100))
      throw usage_error("a root needs a known node, and a weight of at most 1e100");
  }
}

/// With one root of weight 1 for each of the diagram's.
Obdd by_levels(const WeightedDiagram& diagram) {
  std::vector<std::vector<std::uint32_t>> levels(diagram.variables.size());
  for (std::uint32_t index = 0; index < diagram.nodes.size(); ++index)
    levels[diagram.nodes[index].variable].push_back(index);
  std::vector<Obdd::Index> renamed(diagram.nodes.size() + 2);
  renamed[1] = Obdd::true_leaf;
  auto decision =
      static_cast<std::uint32_t>(std::ranges::count(diagram.variables, std::optional<double>()));
  Obdd obdd;
  for (std::size_t variable = levels.size(); variable-- > 0;) {
    const auto begin = static_cast<Obdd::Index>(obdd.nodes.size());
    for (const std::uint32_t index : levels[variable]) {
      renamed[index + 2] = static_cast<Obdd::Index>(obdd.nodes.size());
      obdd.nodes.push_back({renamed[diagram.nodes[index].low], renamed[diagram.nodes[index].high]});
    }
    const std::optional<double> chance = diagram.variables[variable];
    obdd.levels.push_back({begin, static_cast<Obdd::Index>(obdd.nodes.size()),
                           chance ? Obdd::no_decision : --decision, 1 - chance.value_or(0),
                           chance.value_or(0)});
  }
  std::vector<Obdd::Root> roots;
  roots.reserve(diagram.roots.size());
  for (const WeightedDiagram::Root& root : diagram.roots) roots.push_back({renamed[root.node], 1});
  return obdd.with_roots(std::move(roots));
}

}  // namespace

Expectation::Expectation(const Source& program, const Options& options) {
  parts_ = within_memory([&] {
    const cp::Sweep sweep = sweep_of(options);
    const Job job(options);
    logic::Request request;
    request.every_decision = true;
    Model model = job.load({&program, 1}, request).model;
    if (!model.objective) {
      throw input_error("NothingToOptimise",
                        "there is no objective; add #maximize, utility/2 facts, or queries",
                        {model.name, 1, 1});
    }
    model.minimize = false;
    model.constraints.clear();
    Workspace space(Problem(model, job.limits()), job, job.limits());
    const Pipeline pipeline = *compile_pipeline(space, wants_circuit(job.tuning()), job.limits());
    auto parts = std::make_shared<Parts>();
    parts->decisions = model.decision_names;
    parts->form = space.problem().goal().objective;
    const Obdd* obdd = pipeline.obdd ? &*pipeline.obdd : nullptr;
    const Form* form = &parts->form;
    const Compiled& compiled = pipeline.circuit->compiled();
    cp::require_monotone(space.problem().model(), compiled, obdd, {&form, 1}, job.limits());
    if (obdd == nullptr) parts->compiled = compiled;
    add_scores(*parts, obdd, sweep);
    return parts;
  });
}

Expectation::Expectation(const WeightedDiagram& diagram, const Options& options) {
  parts_ = within_memory([&] {
    const cp::Sweep sweep = sweep_of(options);
    const Job job(options);
    require_valid(diagram);
    auto parts = std::make_shared<Parts>();
    for (std::size_t variable = 0; variable < diagram.variables.size(); ++variable) {
      if (!diagram.variables[variable]) parts->decisions.push_back(std::to_string(variable));
    }
    for (std::uint32_t root = 0; root < diagram.roots.size(); ++root) {
      const double weight = diagram.roots[root].weight;
      if (weight != 0) parts->form.events.push_back({root, weight});
    }
    const Obdd obdd = by_levels(diagram);
    if (const auto violation = cp::check_local_monotonicity(obdd, job.limits())) {
      throw Refusal(fmt::format("the diagram {} locally monotonic in variable {}",
                                violation->certain ? "is not" : "could not be shown to be",
                                parts->decisions[violation->decision]));
    }
    add_scores(*parts, &obdd, sweep);
    return parts;
  });
}

Expectation circuit_expectation(std::vector<std::string> decisions, Form form, Compiled compiled) {
  const auto parts = std::make_shared<Expectation::Parts>();
  parts->decisions = std::move(decisions);
  parts->form = std::move(form);
  parts->compiled = std::move(compiled);
  add_scores(*parts, nullptr, cp::Sweep::full);
  return Expectation(parts);
}

const std::vector<std::string>& Expectation::decisions() const { return parts_->decisions; }

double Expectation::value(const std::vector<bool>& strategy) const {
  parts_->require_size(strategy.size());
  cp::Outlook outlook;
  parts_->score->assess(Strategy(strategy.begin(), strategy.end()), outlook);
  return outlook.best;
}

void Expectation::Parts::require_size(std::size_t size) const {
  if (size == decisions.size()) return;
  throw usage_error(
      fmt::format("the expectation has {} decisions, but {} were given", decisions.size(), size));
}

}  // namespace oddsmith
