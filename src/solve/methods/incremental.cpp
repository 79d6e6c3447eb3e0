// The methods of Latour, "Incremental algorithms for solving stochastic constraint optimisation
// problems with probabilistic logic programming".
#include <fmt/core.h>

#include "compile/chances.hpp"
#include "compile/compile.hpp"
#include "methods/reference/incremental/growing_diagrams.hpp"
#include "methods/reference/incremental/trends.hpp"
#include "model/simplify.hpp"
#include "solve/conclude.hpp"
#include "solve/methods/methods.hpp"
#include "support/error.hpp"

namespace oddsmith {
namespace {

using incremental::GrowingDiagrams;

/// After a stop: the seconds for a first strategy, and for a first bound on the objective.
constexpr double epilogue_seconds = 0.1;

/// The rules of a run, and how its sums move with the decisions.
struct Monotone {
  Monotone(const Problem& its_program, std::string_view method, const Limits& limits)
      : program(its_program),
        rules(program.model(), program.goal().events, limits),
        trends(rules, program.goal(), method) {}

  const Problem& program;
  GeneralProblem rules;
  incremental::Trends trends;
};

/// On a sentential decision diagram, unless another one is asked for.
template <class Work>
Refusable<Search> on_full_diagram(Run& run, std::string_view name, Work work) {
  CompileSettings settings = run.tuning().compile;
  if (settings.representation == Representation::automatic)
    settings.representation = Representation::sdd;
  const Refusable<SharedCircuit> circuit = run.space.circuit(settings, run.limits);
  if (!circuit) return circuit.refusal();
  SearchJob& job = run.use(*circuit);
  if (run.collector) return list_strategies(run);
  run.announce(name);
  return in_one_go([&job, work] { work(job); });
}

/// A search that compiles as it goes. It evaluates by compiling the program with its decisions
/// made.
class Growing final : public Evaluator {
 public:
  Growing(Run& run, std::string_view name, std::optional<double> growth)
      : run_(run),
        job_(run.space.job),
        monotone_(run.problem().program(run.limits), name, run.limits),
        goal_(monotone_.program.goal()),
        growth_(growth) {}

  /// Each call starts again, on new diagrams.
  Stop search(const Limits& limits) {
    std::optional<GrowingDiagrams> diagrams;
    const Stop stop = on_diagrams(diagrams, growth_, limits, [&](GrowingDiagrams& made) {
      const Strategy nothing(goal_.decision_count);
      if (const auto value = judge(nothing, made)) run_.incumbent.offer(nothing, *value);
      made.backtrack(0);
      search_depth_first(monotone_.trends, made, job_.tuning().incremental, limits, run_.incumbent);
    });
    if (diagrams)
      std::tie(nodes_, elements_) = std::pair(diagrams->most_nodes(), diagrams->most_elements());
    return stop;
  }

  /// The search itself knows no better bound on a probability than 1. This one has every decision
  /// at its best, and as many coins restored as there is time for.
  void bound_objective() {
    const incremental::SplitForm& objective = monotone_.trends.objective;
    if (objective.trends.size() != 1) return;
    const Limits limits = job_.grace(epilogue_seconds);
    std::optional<GrowingDiagrams> diagrams;
    on_diagrams(diagrams, 1.5, limits, [&](GrowingDiagrams& made) {
      const Strategy best(goal_.decision_count, monotone_.trends.all[objective.trends[0]].best);
      made.value(objective.trends[0], best, {false, Incumbent::none}, 0);
    });
    const Form direct{goal_.objective.constant, goal_.objective.decisions, {}};
    if (const auto estimate = diagrams ? diagrams->last_estimate() : std::nullopt)
      run_.incumbent.tighten(direct.ceiling() + *estimate);
  }

  /// Repeats the search's proof on new diagrams.
  bool check_proof(const Strategy& strategy) {
    return Stop::none == with_grace([&](const Limits& limits) {
             std::optional<GrowingDiagrams> diagrams;
             return on_diagrams(diagrams, growth_, limits, [&](GrowingDiagrams& made) {
               const std::optional<double> value = judge(strategy, made);
               confirm(value.has_value(), value.value_or(0), run_.incumbent.value(),
                       goal_.objective);
             });
           });
  }

  Chances chances(const Strategy& strategy) override {
    Chances found;
    const Stop stop = evaluate(strategy, false, found);
    if (stop == Stop::diagram)
      throw Refusal::too_large("the strategy's probabilities need too large a diagram");
    if (stop != Stop::none) throw LimitReached(stop);
    return found;
  }

  Chances complements(const Strategy& strategy) override {
    Chances found;
    evaluate(strategy, true, found);
    return found;
  }

  void record(Statistics& stats) const override {
    stats.diagram = "sdd";
    stats.diagram_nodes = nodes_;
    stats.products = elements_;
  }

 private:
  template <class Work>
  Stop on_diagrams(std::optional<GrowingDiagrams>& diagrams, std::optional<double> growth,
                   const Limits& limits, Work work) const {
    const Refusable<Stop> stop = refusable([&] {
      return attempt([&] {
        work(diagrams.emplace(monotone_.rules, monotone_.trends, job_.tuning().compile, growth,
                              limits));
      });
    });
    return stop ? *stop : Stop::diagram;
  }

  /// Within the job's limits or, once those are reached, a short while longer.
  template <class Work>
  Stop with_grace(Work work) const {
    Stop stop = attempt([&] { run_.space.limits.check(); });
    if (stop == Stop::none) stop = work(run_.space.limits);
    return stop == Stop::none || stop == Stop::diagram ? stop : work(job_.grace(grace_seconds));
  }

  /// The value of a whole strategy, or nothing if it breaks a row.
  std::optional<double> judge(const Strategy& strategy, GrowingDiagrams& diagrams) const {
    const incremental::Trends& trends = monotone_.trends;
    for (std::size_t i = 0; i < goal_.rows.size(); ++i) {
      const double floor = goal_.rows[i].floor;
      if (best_case(trends, trends.rows[i], strategy, diagrams, {true, floor}) < floor)
        return std::nullopt;
    }
    return best_case(trends, trends.objective, strategy, diagrams, incremental::exact_value);
  }

  Stop evaluate(const Strategy& strategy, bool negated, Chances& found) const {
    Model made = settle(monotone_.program.model(), strategy);
    made.objective.reset();
    made.constraints.clear();
    made.queries.clear();
    for (const Literal event : goal_.events)
      made.queries.push_back({"", negated ? ~event : event, {}});
    // The values are not worth the long wait before the usual limits are reached.
    CompileSettings settings;
    settings.max_products = std::min<std::size_t>(job_.tuning().compile.max_products, 20'000'000);
    settings.max_nodes = std::min<std::size_t>(job_.tuning().compile.max_nodes, 500'000);
    return with_grace([&](const Limits& limits) {
      const Stop stop = attempt([&] {
        const Problem problem(simplify(made, limits), Negations::keep);
        const Refusable<Compiled> compiled = compile(problem, settings, limits);
        if (!compiled) return;
        const std::vector<Wide> chances = event_chances(*compiled, {}).value();
        std::vector<Wide>& all = found.emplace();
        for (const Form& query : problem.goal().queries)
          all.push_back(query.events.empty() ? Wide(query.constant)
                                             : chances[query.events[0].index]);
      });
      return stop == Stop::none && !found ? Stop::diagram : stop;
    });
  }

  Run& run_;
  const Job& job_;
  Monotone monotone_;
  const Goal& goal_;
  std::optional<double> growth_;
  std::size_t nodes_ = 0;
  std::size_t elements_ = 0;
};

Refusable<Search> fit_growing(Run& run, std::string_view name, std::optional<double> growth) {
  const Model& model = run.problem().model();
  if (run.collector) return Refusal(fmt::format("the {} method cannot list all strategies", name));
  if (!model.evidence.empty()) {
    return Refusal(fmt::format("the {} method takes no evidence", name), model.evidence[0].where,
                   "try " FLAG("--method auto") " or dfs");
  }
  return refusable([&]() -> Search {
    const auto growing = std::make_shared<Growing>(run, name, growth);
    return [&run, name, growing](double work) -> Refusable<Ending> {
      run.announce(name, "no other search found as good a strategy within the limit");
      run.evaluator = growing;
      run.check_proof = [growing](const Strategy& best) { return growing->check_proof(best); };
      run.epilogue = [&run, growing] {
        // Under `auto` it was the compiler that used up the time.
        if (run.stop == Stop::time && !run.incumbent.best() &&
            run.space.job.options().method == "auto")
          growing->search(run.space.job.grace(epilogue_seconds));
        growing->bound_objective();
      };
      const Stop stop = growing->search(Limits(run.limits, unlimited, work));
      if (stop == Stop::none || run.incumbent.settled()) return Ending::done;
      if (stop == Stop::slice || (stop == Stop::diagram && std::isfinite(work)))
        return Ending::paused;
      throw LimitReached(stop);
    };
  });
}

}  // namespace

Refusable<Search> fit_exhaustive(Run& run) {
  return on_full_diagram(run, "exhaustive", [&run](SearchJob& job) {
    const Problem& program = run.problem().program(run.limits);
    const GeneralProblem rules(program.model(), program.goal().events, run.limits);
    incremental::run_exhaustive(job, incremental::relevant_decisions(rules, program.goal()));
  });
}

Refusable<Search> fit_dfs(Run& run) {
  const auto monotone = refusable([&] {
    return std::make_shared<Monotone>(run.problem().program(run.limits), "dfs", run.limits);
  });
  if (!monotone) return monotone.refusal();
  return on_full_diagram(run, "dfs", [&run, kept = *monotone](SearchJob& job) {
    incremental::run_dfs(job, kept->trends, run.tuning().incremental);
  });
}

Refusable<Search> fit_incremental(Run& run) { return fit_growing(run, "incremental", {}); }

Refusable<Search> fit_lazy(Run& run) {
  return fit_growing(run, "lazy-incremental", run.tuning().incremental.growth);
}

}  // namespace oddsmith
