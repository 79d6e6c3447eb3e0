#pragma once

#include <algorithm>

#include "oddsmith/inference.hpp"
#include "read/graphical/graphical.hpp"
#include "solve/job.hpp"

/// How the model of an inquiry is read.
namespace oddsmith {

/// A Bayesian or Markov network, and what is asked of it.
struct Graphical {
  Graphical(const Inquiry& inquiry, const Job& job)
      : network(graphical::read_network(
            inquiry.sources[0],
            [&](const Location& where, const std::string& text) { job.warn(where, text); },
            job.limits())),
        evidence(graphical::read_evidence(inquiry.evidence, network, job.limits())),
        queries(graphical::read_queries(inquiry.queries, network)),
        beliefs(network.beliefs) {
    if (network.is_influence_diagram())
      throw input_error("UndecidedDecision",
                        "this is an influence diagram; use `oddsmith solve` on it",
                        {network.file, 1, 1});
    for (const auto [variable, state] : evidence) beliefs.observe({variable, {state}});
    for (const auto [variable, state] : queries) beliefs.events.push_back({variable, {state}});
  }

  [[nodiscard]] Model program(const Job& job) const {
    return graphical::as_program(network, evidence, queries, job.limits());
  }
  [[nodiscard]] std::vector<std::string> names() const {
    std::vector<std::string> found;
    for (const graphical::Observation& query : queries)
      found.push_back(graphical::name_of(query, network));
    return found;
  }
  [[nodiscard]] Error impossible() const {
    return input_error("InconsistentEvidenceError",
                       evidence.empty()
                           ? "no world has any weight; check the zeros in the tables"
                           : "the evidence has probability 0; remove or correct a part of it",
                       {network.file, 1, 1});
  }

  graphical::Network network;
  std::vector<graphical::Observation> evidence;
  std::vector<graphical::Observation> queries;
  BeliefNetwork beliefs;
};

inline bool is_graphical(const Inquiry& inquiry) {
  const auto is_network = [](const Source& source) {
    return !graphical::format_of(source.name).empty();
  };
  if (inquiry.sources.empty()) throw usage_error("there is no program to read");
  if (std::ranges::any_of(inquiry.sources, is_network)) {
    if (inquiry.sources.size() > 1)
      throw usage_error("a Bayesian or Markov network cannot be combined with another file");
    return true;
  }
  if (inquiry.evidence.empty() && inquiry.queries.empty()) return false;
  throw usage_error(FLAG("--evidence") " and " FLAG(
      "--query") " are for Bayesian and Markov networks; a program has evidence/2 and query/1");
}

inline void require_no_decision(const Model& model) {
  if (model.decision_names.empty()) return;
  throw input_error("UndecidedDecision",
                    "the queries depend on the decision " + model.decision_names[0] +
                        "; use dt or solve to choose it, or evaluate to set it",
                    model.place_of(model.formula.decisions()[0]));
}

inline Model load_for_inference(std::span<const Source> sources, const Job& job) {
  logic::Request request;
  request.task = logic::Task::infer;
  Model model = job.load(sources, request).model;
  require_no_decision(model);
  return model;
}

}  // namespace oddsmith
