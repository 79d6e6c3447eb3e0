#include "methods/reference/cp/solve.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "methods/reference/cp/heuristics/order.hpp"
#include "methods/reference/cp/monotonicity.hpp"
#include "methods/search.hpp"
#include "support/error.hpp"
#include "support/module.hpp"
#include "support/refusal.hpp"

namespace oddsmith::cp {
namespace {

/// The decisions from the top of the diagram down or, in a circuit, in the order of its coins.
/// Those that it does not depend on come last either way.
std::vector<std::uint32_t> diagram_order(const SearchJob& job, const Request& request) {
  std::vector<std::uint32_t> order;
  std::vector<bool> listed(job.goal.decision_count);
  const auto add = [&](std::uint32_t decision) {
    if (decision == Obdd::no_decision || listed[decision]) return;
    order.push_back(decision);
    listed[decision] = true;
  };
  if (request.obdd != nullptr) {
    for (const Obdd::Level& level : request.obdd->levels) add(level.decision);
    std::ranges::reverse(order);
  } else {
    for (const Coin& coin : job.compiled.coins) std::ranges::for_each(coin.decisions, add);
  }
  if (request.branch.heuristic == Heuristic::bottom) std::ranges::reverse(order);
  for (std::uint32_t decision = 0; decision < listed.size(); ++decision) add(decision);
  return order;
}

std::vector<std::uint32_t> static_order(const SearchJob& job, const Request& request) {
  if (!needs_network(request.branch.heuristic)) return diagram_order(job, request);
  const Refusable<Network>& network = request.problem.network(job.context.limits);
  if (network) {
    return network_order(*network, job.goal.decision_count, request.branch,
                         job.context.compile.seed, job.context.limits);
  }
  throw network.refusal()
      .after("this branch.heuristic needs a network, but ")
      .completed({}, "choose top, bottom, derivative or random");
}

class Builder {
 public:
  Builder(SearchJob& job, const Request& request)
      : job_(job),
        request_(request),
        limits_(job.context.limits),
        source_(source_for(job.compiled, request.obdd, request.sweep, limits_)) {}

  Problem build(bool optimising) && {
    const Goal& goal = job_.goal;
    std::vector<const Form*> forms;
    if (optimising) forms.push_back(&goal.objective);
    for (const Row& row : goal.rows) forms.push_back(&row.form);
    if (request_.encoding == Encoding::scmd) {
      require_monotone(request_.problem.program(limits_).model(), job_.compiled, request_.obdd,
                       forms, limits_);
    } else {
      problem_.equations.emplace(*request_.obdd, goal.decision_count, limits_);
    }
    problem_.branching.order = static_order(job_, request_);
    problem_.branching.value = request_.branch.value;
    if (request_.branch.heuristic == Heuristic::random)
      problem_.branching.seed = job_.context.compile.seed;
    if (optimising) problem_.objective = sum_of(goal.objective, Incumbent::none);
    for (const Row& row : goal.rows) problem_.rows.push_back(sum_of(row.form, row.floor));
    problem_.covers = request_.covers;
    problem_.min_support = request_.min_support;
    return std::move(problem_);
  }

 private:
  /// The first sum with events also guides the derivative heuristic.
  Sum sum_of(const Form& form, double floor) {
    Sum sum{&form, floor};
    if (!problem_.equations || form.events.empty()) {
      sum.score = std::make_shared<Score>(form, source_);
    } else {
      sum.total = problem_.equations->total(form);
      if (request_.encoding == Encoding::gac_decomposition) add_cases(*problem_.equations, sum);
    }
    std::shared_ptr<const Score>& guide = problem_.branching.guide;
    if (request_.branch.heuristic == Heuristic::derivative && !guide && !form.events.empty())
      guide = sum.score ? sum.score : std::make_shared<Score>(form, source_);
    return sum;
  }

  /// One copy of the equations for each value of a decision that can lower the sum.
  void add_cases(mip::Equations& equations, Sum& sum) const {
    const auto has = [&](double sign) {
      const auto signed_so = [&](const Weighted& term) { return sign * term.weight > 0; };
      return job_.compiled.shape == Shape::general ||
             std::ranges::any_of(sum.form->events, signed_so) ||
             std::ranges::any_of(sum.form->decisions, signed_so);
    };
    for (const bool value : {false, true}) {
      if (!has(value ? -1 : 1)) continue;
      for (std::uint32_t decision = 0; decision < job_.goal.decision_count; ++decision) {
        limits_.check();
        sum.cases.push_back(
            {decision, value, equations.conditioned(*sum.form, decision, value, limits_)});
      }
    }
  }

  SearchJob& job_;
  const Request& request_;
  const Limits& limits_;
  SweeperSource source_;
  Problem problem_;
};

}  // namespace

void solve(SearchJob& job, const Request& request,
           const std::function<void(const Strategy&)>& collector) {
  Problem problem = Builder(job, request).build(!collector);
  problem.on_solution = [&](const Strategy& strategy) {
    if (offer_if_feasible(job, strategy) && collector) collector(strategy);
  };
  module_function<SearchEntry>("cp", "oddsmith_cp_search")(problem, job.incumbent,
                                                           job.context.limits);
}

void require_monotone(const Model& model, const Compiled& compiled, const Obdd* obdd,
                      std::span<const Form* const> forms, const Limits& limits) {
  const auto refuse = [&](const char* problem, std::uint32_t decision) {
    throw Refusal(fmt::format("the SCMD propagator needs monotonicity, but {} {}", problem,
                              model.decision_names[decision]),
                  model.place_of(model.formula.decisions()[decision]),
                  "write the rules without negating decisions, or use " FLAG(
                      "--method cp-decomposition") ", mip or auto");
  };
  if (obdd == nullptr) {
    if (compiled.shape == Shape::general) {
      throw Refusal("the SCMD propagator needs monotonicity, but the rules negate decisions", {},
                    "leave the option diagram at auto to have the OBDD checked, or use " FLAG(
                        "--method auto"));
    }
    if (const auto decision = lowering_decision(compiled))
      refuse("a link gets less likely through", *decision);
  } else if (compiled.shape == Shape::general) {
    std::vector<Obdd::Root> roots;
    for (const Form* form : forms) {
      for (const Weighted& event : form->events) roots.push_back(obdd->roots[event.index]);
    }
    if (const auto violation = check_local_monotonicity(obdd->with_roots(roots), limits)) {
      refuse(violation->certain ? "the OBDD is not locally monotonic in"
                                : "the OBDD could not be shown to be locally monotonic in",
             violation->decision);
    }
  }
}

SweeperSource source_for(const Compiled& compiled, const Obdd* obdd, Sweep sweep,
                         const Limits& limits) {
  if (obdd != nullptr) return obdd_source(*obdd, sweep, limits);
  return [&compiled, sweep, &limits](std::vector<Weighted> events, std::uint8_t fill) {
    return circuit_sweepers(compiled, std::move(events), sweep, fill, limits);
  };
}

}  // namespace oddsmith::cp
