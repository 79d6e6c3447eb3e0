// The methods that search a circuit.
#include "compile/compile.hpp"
#include "methods/branching/relaxation.hpp"
#include "methods/branching/tree.hpp"
#include "methods/fronts/fronts.hpp"
#include "methods/thresholds/thresholds.hpp"
#include "solve/methods/methods.hpp"

namespace oddsmith {
namespace {

/// Where every strategy is wanted, one search serves all these methods.
template <class Fit>
Refusable<Search> on_circuit(Run& run, Fit fit) {
  const Refusable<SearchJob*> job = run.on_circuit();
  if (!job) return job.refusal();
  if (run.collector) return list_strategies(run);
  return fit(**job);
}

/// A network's user has written no program, and needs no word on its sums.
std::string_view for_programs(const Run& run, std::string_view reason) {
  return run.problem().model().network ? "" : reason;
}

/// For a search that can stop after any `step`, which returns whether it is over.
template <class Step>
Search in_steps(Run& run, std::string_view name, std::string_view reason, Step step) {
  return [&run, name, reason, step](double work) -> Refusable<Ending> {
    run.announce(name, for_programs(run, reason));
    const double end = run.limits.work() + work;
    do {
      if (step()) return Ending::done;
    } while (run.limits.work() < end && !run.must_pause());
    return Ending::paused;
  };
}

Search on_tree(Run& run, std::string_view name, std::string_view reason,
               const std::shared_ptr<branching::Relaxation>& relaxation) {
  const auto tree = std::make_shared<branching::Tree>(run.problem().goal(), *relaxation, run.limits,
                                                      run.incumbent, run.collector);
  return in_steps(run, name, reason, [relaxation, tree] { return tree->run(1); });
}

}  // namespace

// The fronts of an unfinished pass are of no use, so each slice starts again. It has the better
// incumbent of the last, and slices grow so fast that little is lost.
Refusable<Search> fit_fronts(Run& run) {
  return on_circuit(run, [&](SearchJob& job) -> Refusable<Search> {
    const Refusal no_network(
        "the fronts method needs a network, or events that each depend on few decisions");
    if (!fronts::has_one_uncertain_sum(job.goal))
      return Refusal("the fronts method needs all probabilities in the objective or in one bound");
    const std::optional<Network>& own = job.compiled.network;
    if (!own && !job.compiled.scopes) return no_network;
    const bool has_paths = own && std::ranges::any_of(own->links, [](const Network::Link& link) {
                             return link.tail != Network::source;
                           });
    const char* reason =
        has_paths ? "the program is a network" : "each event depends on few decisions";
    return Search([=, &run, &job, &own, tables = std::optional<Network>()](double work) mutable {
      run.announce("fronts", for_programs(run, reason));
      return refusable([&] {
        const Limits slice(run.until_pause, unlimited, work);
        const Stop stop = attempt([&] {
          if (!own && !tables)
            tables = tabulate_events(job.compiled, job.goal.decision_count, slice);
          const std::optional<Network>& network = own ? own : tables;
          if (!network) throw Refusal(no_network);
          fronts::solve(*network, job.goal, job.context.within(slice), job.incumbent);
        });
        const bool pauses = stop == Stop::slice || (stop == Stop::time && run.must_pause() &&
                                                    run.limits.seconds_left() > 0);
        if (stop != Stop::none && !pauses) throw LimitReached(stop);
        return stop == Stop::none || job.incumbent.settled() ? Ending::done : Ending::paused;
      });
    });
  });
}

Refusable<Search> fit_sources(Run& run) {
  return on_circuit(run, [&](SearchJob& job) -> Refusable<Search> {
    auto relaxation = branching::tangent_relaxation(job.compiled, job.goal, job.context);
    if (!relaxation)
      relaxation = branching::coverage_relaxation(job.compiled, job.goal, job.context);
    if (!relaxation) return Refusal("the sources method needs decisions that only choose sources");
    return on_tree(run, "sources", "the decisions choose sources, so the sums are submodular",
                   std::move(relaxation));
  });
}

// Its circuit is larger than the usual one, so it is only built for the first slice.
Refusable<Search> fit_edges(Run& run) {
  return on_circuit(run, [&](SearchJob& job) -> Refusable<Search> {
    const std::optional<Network>& network = job.compiled.network;
    if (!(network || job.compiled.has_fed_ends) || job.compiled.evidence ||
        !branching::only_raises_links(job.compiled, job.goal))
      return Refusal(
          "the edges method needs a network in which each decision only makes links likelier, and "
          "does so by itself");
    return Search([&run, &job, search = Search()](double work) mutable -> Refusable<Ending> {
      if (search) return search(work);
      const Refusable<const Compiled*> circuit =
          job.compiled.has_fed_ends
              ? &job.compiled
              : run.space.circuit_with_fed_ends(job.compiled.network.value(), run.limits);
      if (!circuit) return circuit.refusal();
      search = on_tree(run, "edges", "the decisions make links likelier",
                       branching::fed_ends_relaxation(**circuit, job.goal, job.context));
      return search(work);
    });
  });
}

Refusable<Search> fit_branch_and_bound(Run& run) {
  return on_circuit(run, [&](SearchJob& job) -> Refusable<Search> {
    return on_tree(run, "branch-and-bound", "the sums are not known to be submodular",
                   branching::interval_relaxation(job.compiled, job.goal, job.context));
  });
}

Refusable<Search> fit_thresholds(Run& run) {
  return on_circuit(run, [&](SearchJob& job) -> Refusable<Search> {
    const auto wanted = thresholds::wanted_value(job.compiled, job.goal);
    if (!wanted) {
      return Refusal(
          "the thresholds method needs a program without evidence in which decisions that help the "
          "objective only work against the constraints");
    }
    const auto search = std::make_shared<thresholds::Search>(job, *wanted);
    return in_steps(run, "thresholds", "what helps the objective works against the constraints",
                    [search] { return search->step(); });
  });
}

Search list_strategies(Run& run) {
  const SearchJob& job = **run.on_circuit();
  auto relaxation = branching::coverage_relaxation(job.compiled, job.goal, job.context);
  if (!relaxation) relaxation = branching::interval_relaxation(job.compiled, job.goal, job.context);
  return on_tree(run, "branch-and-bound", "every feasible strategy is wanted",
                 std::move(relaxation));
}

}  // namespace oddsmith
