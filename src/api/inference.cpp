#include "oddsmith/inference.hpp"

#include <algorithm>
#include <map>

#include "api/inquiry.hpp"
#include "methods/inference/proofs.hpp"
#include "model/simplify.hpp"
#include "oddsmith/oddsmith.hpp"
#include "read/graphical/graphical.hpp"
#include "read/logic/learning.hpp"
#include "solve/infer/infer.hpp"
#include "solve/infer/outcome_names.hpp"
#include "solve/precision/audit.hpp"
#include "solve/solve.hpp"

namespace oddsmith {
namespace {

using inference::Known;

/// Of a time limit. The rest is for bounds.
constexpr double share_for_exact_inference = 0.75;
constexpr double steps_to_explain = 1e9;

std::vector<std::string> query_names(const Model& model) {
  std::vector<std::string> names;
  for (const NamedEvent& query : model.queries) names.push_back(query.name);
  return names;
}

bool may_bound(const Job& job) {
  return job.tuning().sampling.fallback &&
         job.tuning().compile.representation == Representation::automatic;
}

/// Returns why the answer is incomplete, if it is.
std::string try_exactly(const Job& job,
                        const std::function<std::optional<Refusal>(const Limits&)>& work) {
  const Limits limits(
      job.limits(), (may_bound(job) ? share_for_exact_inference : 1) * job.limits().seconds_left());
  std::optional<Refusal> obstacle;
  const Stop stop = attempt([&] { obstacle = within_memory([&] { return work(limits); }); });
  if (stop == Stop::interrupt || (stop != Stop::none && !may_bound(job))) throw LimitReached(stop);
  if (obstacle && !may_bound(job)) throw Refusal(*obstacle);
  return obstacle ? obstacle->reason()
         : stop == Stop::none
             ? ""
             : "exact inference did not end within the " + std::string(stop_name(stop));
}

Posteriors exact_posteriors(const std::vector<std::string>& names, const Known& known) {
  Posteriors found;
  for (std::size_t query = 0; query < names.size(); ++query)
    found.queries.push_back(query_result(names[query], known.chances[query].value()));
  return found;
}

/// A time limit asks for more effort.
Posteriors rough_posteriors(const Model& model, const BeliefNetwork* tables, const Known& known,
                            const Job& job) {
  const double effort = job.tuning().sampling.effort * (job.options().time_limit ? 30 : 1);
  return inference::infer_roughly(simplify(model, job.limits(), Atoms::kept), tables, known, effort,
                                  job);
}

Posteriors program_posteriors(const Model& model, const Job& job) {
  Known known(model.queries.size());
  const std::string reason = try_exactly(job, [&](const Limits& limits) {
    return inference::infer_program(model, job, limits, known);
  });
  if (known.is_impossible()) throw inconsistent_evidence(model, {}, job);
  Posteriors found = known.is_complete() ? exact_posteriors(query_names(model), known)
                                         : rough_posteriors(model, nullptr, known, job);
  if (!known.is_complete()) found.reason = reason;
  if (model.evidence.empty()) known.evidence = Wide(1);
  if (known.evidence) found.evidence = query_result("", std::min(*known.evidence, Wide(1)));
  return found;
}

Posteriors network_posteriors(const Graphical& given, const Job& job) {
  if (job.tuning().compile.representation != Representation::automatic && given.network.is_bayesian)
    return program_posteriors(given.program(job), job);
  Known known(given.queries.size());
  const std::string reason = try_exactly(job, [&](const Limits& limits) -> std::optional<Refusal> {
    inference::infer_beliefs(given.beliefs, job, limits, known);
    if (known.is_complete()) return std::nullopt;
    return Refusal::too_large("the network is too wide for exact inference",
                              {given.network.file, 1, 1},
                              "ask for fewer variables with " FLAG("--query"));
  });
  if (known.is_impossible()) throw given.impossible();
  Posteriors found = known.is_complete()
                         ? exact_posteriors(given.names(), known)
                         : rough_posteriors(given.program(job), &given.beliefs, known, job);
  if (!known.is_complete()) found.reason = reason;
  if (given.network.is_bayesian && given.evidence.empty()) known.evidence = Wide(1);
  if (known.evidence) found.evidence = query_result("", *known.evidence);
  return found;
}

Samples program_samples(Model model, std::size_t count, bool with_facts, const Job& job) {
  Samples found{{}, model.queries.size(), {}, {}};
  const Formula& formula = model.formula;
  if (with_facts) ask_for_outcomes(model);
  found.atoms = query_names(model);
  job.limits().reserve(count * (100 + found.atoms.size()));
  found.worlds = inference::draw_program(model, count, job);
  for (std::size_t world = 0; world < count && with_facts; ++world) {
    Probability product = 1;
    for (std::size_t atom = found.query_count;
         const Formula::Variable& variable : formula.variables()) {
      Probability own = formula.leftover(variable);
      for (NodeId node = variable.first; node < variable.first + variable.count; ++node)
        own = found.worlds[world][atom++] ? formula.probability(node) : own;
      product *= own;
    }
    found.probabilities.push_back(static_cast<double>(product));
  }
  return found;
}

std::vector<Learned::Parameter> parameters_of(const std::vector<TunableClause>& clauses) {
  std::vector<Learned::Parameter> found;
  std::map<std::string, std::pair<int, int>> uses;  // In all, and so far.
  for (const TunableClause& clause : clauses) {
    for (const TunableClause::Head& head : clause.heads) {
      if (!head.is_tunable) continue;
      found.push_back({head.label, head.atom, head.probability.value()});
      ++uses[head.atom].first;
    }
  }
  for (Learned::Parameter& each : found) {
    if (auto& [all, before] = uses[each.fact]; all > 1) each.fact += "#" + std::to_string(++before);
  }
  return found;
}

}  // namespace

std::vector<QueryResult> infer(std::span<const Source> sources, const Options& options) {
  Options exact = options;
  exact.settings["sampling.fallback"] = "false";
  return posteriors({{sources.begin(), sources.end()}}, exact).queries;
}

Posteriors posteriors(const Inquiry& inquiry, const Options& options) {
  return within_memory([&] {
    const Job job(options);
    return is_graphical(inquiry)
               ? network_posteriors(Graphical(inquiry, job), job)
               : program_posteriors(load_for_inference(inquiry.sources, job), job);
  });
}

Samples sample(const Inquiry& inquiry, std::size_t count, bool with_facts, const Options& options) {
  if (count == 0 || count > 1'000'000'000)
    throw usage_error("the number of samples must be from 1 to 1,000,000,000");
  return within_memory([&] {
    const Job job(options);
    if (!is_graphical(inquiry))
      return program_samples(load_for_inference(inquiry.sources, job), count, with_facts, job);
    if (with_facts)
      throw usage_error("a Bayesian or Markov network has no facts; leave out " FLAG(
          "--with-facts") " and " FLAG("--with-probability"));
    const Graphical given(inquiry, job);
    job.limits().reserve(count * (100 + given.queries.size()));
    std::optional<inference::Draws> draws = inference::draw_beliefs(given.beliefs, count, job);
    if (!draws) return program_samples(given.program(job), count, false, job);
    if (draws->empty()) throw given.impossible();
    return Samples{given.names(), given.queries.size(), *std::move(draws), {}};
  });
}

Explanation explain(const Source& program, std::size_t most_proofs, const Options& options) {
  return within_memory([&] {
    const Job job(options);
    const Model model = load_for_inference({&program, 1}, job);
    const Known known = inference::infer_exactly(model, job);
    const OutcomeNames names(model);
    Explanation found{logic::ground_text(model), {}};
    for (const NamedEvent& query : model.queries) {
      const Wide chance = known.chances[found.queries.size()].value();
      Explanation::Query& own =
          found.queries.emplace_back(Explanation::Query{query_result(query.name, chance), {}});
      std::vector<Literal> goal{query.event};
      for (const NamedEvent& each : model.evidence) goal.push_back(each.event);
      inference::Proofs proofs(model.formula, goal, job.limits());
      double steps = steps_to_explain / static_cast<double>(model.queries.size());
      std::optional<inference::Proofs::Proof> proof;
      while (!chance.is_zero() && (proof = proofs.next(steps)) && own.proofs.size() < most_proofs) {
        own.proofs.push_back(
            {{}, static_cast<double>((Wide(proof->chance) / known.evidence.value()).value())});
        for (const Literal outcome : proof->outcomes)
          own.proofs.back().literals.push_back((outcome.negated() ? "\\+" : "") +
                                               names.of(outcome.node()));
      }
      own.is_complete = chance.is_zero() || (!proof && proofs.is_done());
    }
    return found;
  });
}

Learned lfi(const Source& program, const std::vector<Source>& examples, const Learning& learning,
            const Options& options) {
  return within_memory([&] {
    const Job job(options);
    const logic::Examples seen = logic::read_examples(examples, job.limits());
    logic::Request request;
    request.task = logic::Task::infer;
    request.observed = seen.atoms;
    logic::Loaded loaded = job.load({&program, 1}, request);
    require_no_decision(loaded.model);
    if (loaded.tunables.empty())
      throw input_error("NothingToLearn",
                        "there is nothing to learn; give a fact the label t(_), as in t(_)::rain",
                        {program.name, 1, 1});
    const auto idle = std::ranges::find_if(
        loaded.tunables, [](const TunableClause& each) { return each.variables.empty(); });
    if (idle != loaded.tunables.end())
      job.warn(
          idle->where,
          "no example depends on this clause, so it keeps the probability that it starts with");
    Learned learned = inference::learn(loaded.model, loaded.tunables, seen.cases, learning, job);
    learned.parameters = parameters_of(loaded.tunables);
    learned.program = logic::learned_text(program, loaded.tunables, job.grace(60));
    return learned;
  });
}

}  // namespace oddsmith
