#include "api/program.hpp"

#include <algorithm>

#include "compile/chances.hpp"
#include "compile/compile.hpp"
#include "solve/solve.hpp"

namespace oddsmith {
namespace {

/// Waits for other calls, but not past the job's limits.
std::unique_lock<std::timed_mutex> lock_within_limits(std::timed_mutex& mutex, const Job& job) {
  std::unique_lock lock(mutex, std::defer_lock);
  while (!lock.try_lock_for(std::chrono::milliseconds(20))) job.limits().check();
  return lock;
}

void require_objective(const Model& model) {
  if (model.objective) return;
  throw input_error(
      "NothingToOptimise",
      "there is no objective; add #maximize or #minimize, utility/2 facts, or queries",
      {model.name, 1, 1});
}

void warn_of_impossible_atoms(const Ground& ground, const Options& options) {
  if (!options.on_warning) return;
  const Formula& formula = ground.model().formula;
  for (const NamedEvent& atom : ground.observed()) {
    const NodeId node = atom.event.node();
    const bool underived = node != always.node() && atom.event == Literal(node) &&
                           formula.kind(node) == Formula::Kind::atom && formula.rules(node).empty();
    if (atom.event != ~always && !underived) continue;
    options.on_warning(diagnostic(
        atom.where, "warning",
        atom.name + " can never hold, as nothing derives it; check its name and arguments"));
  }
}

void add_atoms(std::vector<std::string>& strategy, const std::vector<std::string>& more) {
  strategy.insert(strategy.end(), more.begin(), more.end());
  std::ranges::sort(strategy);
}

/// Turns the result for the open decisions into that for all.
void add_fixed(Result& result, const std::vector<std::string>& taken) {
  if (result.status == Status::optimal || result.status == Status::feasible)
    add_atoms(result.strategy, taken);
  if (result.solutions) {
    for (std::vector<std::string>& solution : *result.solutions) add_atoms(solution, taken);
  }
  for (ConstraintResult& constraint : result.constraints) {
    if (constraint.name != "budget") continue;
    constraint.value += static_cast<double>(taken.size());
    constraint.upper = constraint.upper.value_or(0) + static_cast<double>(taken.size());
  }
}

}  // namespace

struct Program::Variant {
  struct Search {
    Search(Changes its_changes, Model its_model)
        : changes(std::move(its_changes)), model(std::move(its_model)) {}
    Changes changes;
    Model model;
    Carryover carryover{model};
  };

  Variant(const Source& source, std::set<std::string> atoms, const Job& job)
      : observed(std::move(atoms)), ground(source, observed, job) {}
  explicit Variant(Model network) : ground(std::move(network)) {}

  std::set<std::string> observed;
  Ground ground;
  std::optional<Search> search;
  std::optional<Compiled> network_circuit;
  std::optional<DialledCircuit> dials;
  std::map<std::string, std::string> dials_settings;
};

Program::Program(Source source, const Options& options) : source_(std::move(source)) {
  Options reading = options;
  reading.budget.reset();
  plain_ = within_memory(
      [&] { return std::make_unique<Variant>(source_, std::set<std::string>(), Job(reading)); });
}

Program::Program(Model network)
    : source_{network.name, {}}, plain_(std::make_unique<Variant>(std::move(network))) {}

Program::~Program() = default;

const std::vector<std::string>& Program::decisions() const {
  return plain_->ground.model().decision_names;
}

std::vector<std::pair<std::string, double>> Program::probabilities() const {
  std::vector<std::pair<std::string, double>> named;
  for (const auto& [name, node] : plain_->ground.facts())
    named.emplace_back(name, static_cast<double>(plain_->ground.model().formula.probability(node)));
  return named;
}

bool Program::minimizes() const { return plain_->ground.model().minimize; }

double Program::objective_scale() const {
  double scale = 0;
  if (const std::optional<Sum>& objective = plain_->ground.model().objective) {
    for (const Sum::Term& term : objective->terms) scale += std::abs(term.weight);
  }
  return scale;
}

std::size_t Program::compilations() const { return compilations_; }

Program::Variant& Program::variant(const Changes& changes, const Options& options) {
  if (changes.evidence.empty()) return *plain_;
  std::set<std::string> observed;
  for (const auto& [name, holds] : changes.evidence) observed.insert(name);
  if (!observing_ || observing_->observed != observed) {
    Options reading = options;
    reading.budget.reset();
    reading.on_warning = {};  // They have been given.
    observing_ = std::make_unique<Variant>(source_, std::move(observed), Job(reading));
  }
  warn_of_impossible_atoms(observing_->ground, options);
  return *observing_;
}

bool Program::has_hidden_rivals(std::span<const std::string> strategy, const Options& options) {
  return within_memory([&] {
    const Job job(options);
    const auto lock = lock_within_limits(mutex_, job);
    Ground& ground = plain_->ground;
    return oddsmith::has_hidden_rivals(ground.model(), ground.strategy(strategy), job);
  });
}

Result Program::solve(const Changes& changes, const Options& options, const Exchange& exchange) {
  return within_memory([&] {
    Job job(options);
    const auto lock = lock_within_limits(mutex_, job);
    Variant& current = variant(changes, options);
    const Model& written = current.ground.model();
    if (!options.all) require_objective(written);
    if (!current.search || current.search->changes != changes)
      current.search.emplace(changes, current.ground.changed(changes));
    auto& [made, model, carryover] = *current.search;

    std::vector<std::string> taken;
    for (const auto& [name, value] : changes.fixed) {
      if (value) taken.push_back(written.decision_names[current.ground.decision(name)]);
    }
    model.budget = options.budget ? options.budget : written.budget;
    if (model.budget && (*model.budget -= std::ssize(taken)) < 0) {
      Result result;
      result.status = Status::infeasible;
      result.method = options.method;
      result.reason = "the fixed decisions exceed the budget";
      if (options.all) result.solutions.emplace();
      return result;
    }
    Exchange completing;
    if (exchange) {
      completing = [&](std::optional<SharedStrategy> own) {
        if (own) add_atoms(own->strategy, taken);
        return exchange(own);
      };
    }
    carryover.exchange = std::move(completing);
    job.carryover = &carryover;
    const std::size_t before = carryover.compilations();
    Result result = optimise(model, job);
    compilations_ += carryover.compilations() - before;
    add_fixed(result, taken);
    return result;
  });
}

DialledCircuit& Program::dials(Variant& current, const Strategy& strategy, const Changes& changes,
                               bool open_facts, const Job& job) {
  const NodeChances chances = current.ground.chances(changes);
  std::optional<DialledCircuit>& kept = current.dials;
  if (!kept || !kept->serves(chances, open_facts) ||
      current.dials_settings != job.options().settings) {
    kept.emplace(current.ground, chances, open_facts, job);
    current.dials_settings = job.options().settings;
    ++compilations_;
  }
  kept->set(strategy, chances, changes);
  return *kept;
}

Result Program::evaluate(std::span<const std::string> strategy, const Changes& changes,
                         const Options& options) {
  return within_memory([&] {
    const Job job(options);
    const auto lock = lock_within_limits(mutex_, job);
    Variant& current = variant(changes, options);
    const Strategy values = current.ground.strategy(strategy);
    const auto budget = options.budget ? options.budget : current.ground.model().budget;
    std::optional<Result> result;
    try {
      const bool open_facts = !changes.probabilities.empty();
      if (!current.ground.model().network)
        result = dials(current, values, changes, open_facts, job).evaluate(budget);
    } catch (const Refusal& refusal) {
      // With its probabilities and evidence built in, the circuit may be smaller.
      if (!refusal.is_too_large()) throw;
    }
    if (!result) {
      Model model = current.ground.changed(changes);
      model.budget = budget;
      result = measure(model, values, job);
    }
    result->stats.seconds = job.limits().elapsed();
    return std::move(*result);
  });
}

Gradient Program::gradient(std::span<const std::string> strategy, const std::string& query,
                           const Changes& changes, bool by_facts, const Options& options) {
  return within_memory([&] {
    const Job job(options);
    const auto lock = lock_within_limits(mutex_, job);
    Variant& current = variant(changes, options);
    std::optional<std::uint32_t> index;
    if (query.empty()) {
      require_objective(current.ground.model());
    } else {
      index = current.ground.query(query);
    }
    const Strategy values = current.ground.strategy(strategy);
    auto found = dials(current, values, changes, by_facts, job).differentiate(index, job.limits());
    if (!found) throw inconsistent_evidence(current.ground.changed(changes), values, job);
    return std::move(*found);
  });
}

Gradient Program::differentiate(std::span<const std::string> strategy, const std::string& query,
                                const Changes& changes, const Options& options) {
  return gradient(strategy, query, changes, true, options);
}

Gradient Program::flip_effects(std::span<const std::string> strategy, const Options& options) {
  if (!plain_->ground.model().network) return gradient(strategy, "", {}, false, options);
  return within_memory([&] {
    const Job job(options);
    const auto lock = lock_within_limits(mutex_, job);
    const Problem problem(plain_->ground.model());
    std::optional<Compiled>& circuit = plain_->network_circuit;
    if (!circuit) circuit = *compile(problem, job.tuning().compile, job.limits());
    const Goal& goal = problem.goal();
    const std::vector<double> effects = oddsmith::flip_effects(
        *circuit, problem.model().minimize ? goal.sums.at(0) : goal.objective,
        plain_->ground.strategy(strategy));
    Gradient found;
    for (std::size_t i = 0; i < effects.size(); ++i)
      found.decisions.emplace_back(decisions()[i], effects[i]);
    return found;
  });
}

}  // namespace oddsmith
