#include <algorithm>
#include <optional>

#include "read/graphical/graphical.hpp"

namespace oddsmith::graphical {
namespace {

/// A table that is not drawn from becomes a coin for each entry, of which the world's must be on.
/// They are scaled so that the likeliest is certain, which keeps most worlds.
class ProgramWriter {
 public:
  ProgramWriter(const Network& network, std::span<const Observation> evidence, const Limits& limits)
      : network_(network), observed_(network.variables.size()), ticker_(limits) {
    model.name = network.file;
    for (const auto [variable, state] : evidence) observed_[variable] = state;
    for (const std::optional<std::uint32_t> known : observed_) {
      const std::size_t count = network.variables[firsts_.size()].states.size();
      firsts_.push_back(model.formula.size());
      if (!network.is_bayesian && !known) {
        model.formula.add_variable(0, std::vector<Probability>(count, 1.0L / count), 0);
        model.settled_evidence = model.settled_evidence * Wide(count);
      }
      while (model.formula.size() < firsts_.back() + count) model.formula.add_atom(0);
      if (known) model.formula.add_rule(firsts_.back() + *known, {});
    }
    for (const BeliefNetwork::Table& table : network.beliefs.tables)
      network.is_bayesian && !observed_[table.scope[0]] ? add_draws(table) : add_test(table);
  }

  [[nodiscard]] Literal literal(Observation state) const {
    return Literal(firsts_[state.variable] + state.state);
  }

  Model model;

 private:
  /// Of the variables from `first` on. Returns false if the evidence rules the entry out.
  bool read_states(const BeliefNetwork::Table& table, std::size_t entry, std::size_t first) {
    ticker_.tick();
    body_.clear();
    for (std::size_t axis = 0; axis < table.scope.size(); ++axis) {
      const std::uint32_t variable = table.scope[axis];
      const std::size_t count = network_.variables[variable].states.size();
      const auto state = static_cast<std::uint32_t>(entry % count);
      entry /= count;
      if (observed_[variable].value_or(state) != state) return false;
      if (axis >= first && !observed_[variable]) body_.push_back(literal({variable, state}));
    }
    return true;
  }

  void add_draws(const BeliefNetwork::Table& table) {
    const std::size_t count = network_.variables[table.scope[0]].states.size();
    for (std::size_t entry = 0; entry < table.entries.size(); entry += count) {
      if (!read_states(table, entry, 1)) continue;
      const NodeId first =
          model.formula.add_variable(0, std::span(table.entries).subspan(entry, count), 0);
      body_.emplace_back();
      for (std::uint32_t state = 0; state < count; ++state) {
        body_.back() = Literal(first + state);
        model.formula.add_rule(firsts_[table.scope[0]] + state, body_);
      }
    }
  }

  void add_test(const BeliefNetwork::Table& table) {
    Probability most = 0;
    for (std::size_t entry = 0; entry < table.entries.size(); ++entry)
      most = read_states(table, entry, 0) ? std::max(most, table.entries[entry]) : most;
    const NodeId passes = model.formula.add_atom(0);
    for (std::size_t entry = 0; entry < table.entries.size(); ++entry) {
      if (table.entries[entry] == 0 || !read_states(table, entry, 0)) continue;
      const Probability chance = table.entries[entry] / most;
      body_.emplace_back(model.formula.add_variable(0, {&chance, 1}));
      model.formula.add_rule(passes, body_);
    }
    model.settled_evidence = model.settled_evidence * Wide(most);
    model.evidence.push_back({"a table", Literal(passes), {network_.file, 1, 1}});
  }

  const Network& network_;
  std::vector<std::optional<std::uint32_t>> observed_;  // By variable, as are its first nodes.
  std::vector<NodeId> firsts_;
  std::vector<Literal> body_;
  Ticker ticker_;
};

}  // namespace

Model as_program(const Network& network, std::span<const Observation> evidence,
                 std::span<const Observation> queries, const Limits& limits) {
  ProgramWriter writer(network, evidence, limits);
  for (const Observation& query : queries)
    writer.model.queries.push_back(
        {name_of(query, network), writer.literal(query), {network.file, 1, 1}});
  return std::move(writer.model);
}

}  // namespace oddsmith::graphical
