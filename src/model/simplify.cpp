#include "model/simplify.hpp"

#include <algorithm>
#include <optional>

#include "model/dependencies.hpp"
#include "support/hash_index.hpp"

namespace oddsmith {
namespace {

template <class AnyModel, class Visit>
void each_event(AnyModel& model, Visit visit) {
  for (auto& query : model.queries) visit(query.event);
  for (auto& known : model.evidence) visit(known.event);
  if (model.objective) {
    for (auto& term : model.objective->terms) visit(term.event);
  }
  for (auto& constraint : model.constraints) {
    for (auto& term : constraint.sum.terms) visit(term.event);
  }
}

/// Copies a formula group by group, so that all that a group depends on is already simplified.
class Simplifier {
 public:
  Simplifier(const Formula& from, Atoms atoms, const Limits& limits)
      : from_(from),
        keeps_atoms_(atoms == Atoms::kept),
        limits_(limits),
        ticker_(limits),
        image_(from.size()) {
    image_[0] = always;
    for (const NodeId node : from.decisions()) {
      image_[node] = Literal(to_.add_decision(from.origin(node)));
    }
  }

  /// Replaces a variable by what `known` says of it, if that settles it.
  /// Returns the probability of what it has built in.
  Probability assume(Literal known) {
    if (from_.kind(known.node()) != Formula::Kind::outcome || image_[known.node()]) return 1;
    const Formula::Variable& variable = from_.variables()[from_.variable_of(known.node())];
    if (known.negated() ? variable.count > 1 || from_.leftover(variable) == 0
                        : from_.probability(known.node()) == 0) {
      return 1;
    }
    for (NodeId node = variable.first; node < variable.first + variable.count; ++node) {
      image_[node] = Literal(node) == known ? always : never;
    }
    return known.negated() ? from_.leftover(variable) : from_.probability(known.node());
  }

  void copy(std::span<const Literal> roots) {
    const Dependencies dependencies(from_, roots, limits_);
    if (keeps_atoms_) count_uses(dependencies, roots);
    for (std::uint32_t index = 0; index < dependencies.group_count(); ++index) {
      const std::span<const NodeId> group = dependencies.group(index);
      if (image_[group[0]]) continue;
      if (dependencies.cyclic(index)) {
        copy_cycle(group);
      } else if (from_.kind(group[0]) == Formula::Kind::atom) {
        copy_atom(group[0]);
      } else {
        copy_variable(from_.variables()[from_.variable_of(group[0])]);
      }
    }
  }

  [[nodiscard]] Literal image(Literal literal) const {
    const Literal found = image_[literal.node()].value_or(never);
    return literal.negated() ? ~found : found;
  }
  /// Whether a cycle lost atoms or rules, so that a second pass may find more.
  [[nodiscard]] bool cut_a_cycle() const { return cut_a_cycle_; }
  [[nodiscard]] Formula take() { return std::move(to_); }

 private:
  using Body = std::span<const Literal>;

  void copy_variable(const Formula::Variable& variable) {
    std::vector<Probability> kept;
    for (NodeId node = variable.first; node < variable.first + variable.count; ++node) {
      if (from_.probability(node) > 0) kept.push_back(from_.probability(node));
    }
    const Probability leftover = from_.leftover(variable);
    const bool certain = kept.size() == 1 && leftover == 0;
    NodeId next = kept.empty() || certain
                      ? 0
                      : to_.add_variable(from_.origin(variable.first), kept, leftover);
    for (NodeId node = variable.first; node < variable.first + variable.count; ++node) {
      image_[node] = from_.probability(node) == 0 ? never : certain ? always : Literal(next++);
    }
  }

  void count_uses(const Dependencies& dependencies, std::span<const Literal> roots) {
    uses_.resize(from_.size());
    for (const Literal root : roots) uses_[root.node()] += 2;
    for (const NodeId node : dependencies.nodes()) {
      for (const Body body : from_.rules(node)) {
        for (const Literal literal : body) ++uses_[literal.node()];
      }
    }
  }

  /// Translators write a row of a table as `p::head :- row.` and `row :- parents.` This gives the
  /// parents, if the literal is such a row.
  [[nodiscard]] std::optional<Body> row_of(Literal literal, Body body) const {
    const auto is_coin = [&](Literal each) {
      return from_.kind(each.node()) == Formula::Kind::outcome;
    };
    if (!keeps_atoms_ || literal.negated() || uses_[literal.node()] != 1 ||
        from_.recursive(literal.node()) || body.size() != 2 || std::ranges::none_of(body, is_coin))
      return std::nullopt;
    const Formula::Rules rules = from_.rules(literal.node());
    if (rules.empty() || ++rules.begin() != rules.end() ||
        std::ranges::any_of(*rules.begin(), is_coin))
      return std::nullopt;
    return *rules.begin();
  }

  /// Fills `bodies_` with the atom's rules in the new formula's terms, sorted and distinct.
  void translate(NodeId atom) {
    ticker_.tick();
    std::size_t total = 0;
    for (const Body body : from_.rules(atom)) {
      for (const Literal& literal : body)
        total += row_of(literal, body).value_or(Body(&literal, 1)).size();
    }
    literals_.resize(total);
    bodies_.clear();
    Literal* begin = literals_.data();
    for (const Body body : from_.rules(atom)) {
      Literal* end = begin;
      for (const Literal& own : body) {
        for (const Literal literal : row_of(own, body).value_or(Body(&own, 1))) {
          if (image(literal) != always) *end++ = image(literal);
        }
      }
      std::sort(begin, end);
      end = std::unique(begin, end);
      const auto opposed = [](Literal a, Literal b) { return a == ~b; };
      if (begin != end && (*begin == never || std::adjacent_find(begin, end, opposed) != end)) {
        continue;
      }
      bodies_.emplace_back(begin, end);
      begin = end;
    }
    std::sort(bodies_.begin(), bodies_.end(), [](Body a, Body b) {
      return std::lexicographical_compare(a.begin(), a.end(), b.begin(), b.end());
    });
    bodies_.erase(std::unique(bodies_.begin(), bodies_.end(), &same), bodies_.end());
  }

  static bool same(Body a, Body b) { return std::equal(a.begin(), a.end(), b.begin(), b.end()); }

  /// The atom that has the rules in `bodies_`; failing that `fresh`, which is recorded as it.
  NodeId twin(NodeId fresh, bool recursive) {
    std::uint64_t hash = recursive ? 1 : 2;
    for (const Body body : bodies_) {
      for (const Literal literal : body) hash = mix(hash, literal.code());
      hash = mix(hash, body.size());
    }
    return atoms_.intern(hash, fresh, [&](NodeId other) {
      auto mine = bodies_.begin();
      for (const Body body : to_.rules(other)) {
        if (mine == bodies_.end() || !same(body, *mine++)) return false;
      }
      return mine == bodies_.end() && to_.recursive(other) == recursive;
    });
  }

  void copy_atom(NodeId atom) {
    translate(atom);
    const bool recursive = from_.recursive(atom);
    if (bodies_.empty() || bodies_[0].empty()) {
      image_[atom] = bodies_.empty() ? never : always;
    } else if (bodies_.size() == 1 && bodies_[0].size() == 1 &&
               (!keeps_atoms_ || to_.kind(bodies_[0][0].node()) != Formula::Kind::atom) &&
               (!recursive || to_.recursive(bodies_[0][0].node()))) {
      // A recursive atom is a vertex of a network, and must not turn into the coin that feeds it.
      image_[atom] = bodies_[0][0];
    } else {
      const NodeId found = keeps_atoms_ ? to_.size() : twin(to_.size(), recursive);
      if (found == to_.size()) {
        to_.add_atom(from_.origin(atom), recursive);
        for (const Body body : bodies_) to_.add_rule(found, body);
      }
      image_[atom] = Literal(found);
    }
  }

  /// The atoms of a cycle that follow when every literal from outside that `holds` is true.
  template <class Holds>
  std::vector<NodeId> derivable(std::span<const NodeId> group, Holds holds) {
    struct Waiting {
      NodeId head;
      std::uint32_t missing;
    };
    std::vector<Waiting> rules;
    std::vector<std::pair<NodeId, std::uint32_t>> needs;  // An atom, and a rule that waits for it.
    std::vector<NodeId> derived;
    seen_.resize(from_.size());
    const auto derive = [&](NodeId atom) {
      if (!seen_[atom]) derived.push_back(atom);
      seen_[atom] = true;
    };
    for (const NodeId atom : group) {
      if (image_[atom]) continue;
      for (const Body body : from_.rules(atom)) {
        ticker_.tick();
        const auto fails = [&](Literal each) { return image_[each.node()] && !holds(image(each)); };
        if (std::any_of(body.begin(), body.end(), fails)) continue;
        rules.push_back({atom, 0});
        for (const Literal literal : body) {
          if (image_[literal.node()]) continue;
          needs.emplace_back(literal.node(), rules.size() - 1);
          ++rules.back().missing;
        }
        if (rules.back().missing == 0) derive(atom);
      }
    }
    std::sort(needs.begin(), needs.end());
    for (std::size_t next = 0; next < derived.size(); ++next) {
      const NodeId atom = derived[next];
      for (auto need = std::lower_bound(needs.begin(), needs.end(), std::pair(atom, 0U));
           need != needs.end() && need->first == atom; ++need) {
        if (--rules[need->second].missing == 0) derive(rules[need->second].head);
      }
    }
    for (const NodeId atom : derived) seen_[atom] = false;
    return derived;
  }

  /// The one atom of its own cycle that `atom` renames, if it does nothing else.
  [[nodiscard]] std::optional<NodeId> renamed(NodeId atom) const {
    std::optional<NodeId> target;
    for (const Body body : from_.rules(atom)) {
      for (const Literal literal : body) {
        if (image_[literal.node()] && image(literal) == always) continue;
        if (image_[literal.node()] || (target && target != literal.node())) return std::nullopt;
        target = literal.node();
      }
    }
    return target;
  }

  void copy_cycle(std::span<const NodeId> group) {
    for (const NodeId atom : derivable(group, [](Literal each) { return each == always; })) {
      image_[atom] = always;
    }
    // These come in an order of derivation, so an atom comes after the one that it renames.
    const auto possible = derivable(group, [](Literal each) { return each != never; });
    std::vector<std::optional<NodeId>> targets;
    targets.reserve(possible.size());
    for (const NodeId atom : possible) targets.push_back(renamed(atom));
    for (std::size_t i = 0; i < possible.size(); ++i) {
      const std::optional<NodeId> target = targets[i];
      image_[possible[i]] =
          target ? image(Literal(*target)) : Literal(to_.add_atom(from_.origin(possible[i]), true));
    }
    for (const NodeId atom : group) image_[atom] = image(Literal(atom));
    cut_a_cycle_ |= possible.size() < group.size();
    for (std::size_t i = 0; i < possible.size(); ++i) {
      if (targets[i]) continue;
      const NodeId copy = image(Literal(possible[i])).node();
      translate(possible[i]);
      twin(copy, true);
      for (const Body body : bodies_) to_.add_rule(copy, body);
    }
  }

  const Formula& from_;
  bool keeps_atoms_;
  const Limits& limits_;
  Ticker ticker_;
  Formula to_;
  std::vector<std::optional<Literal>> image_;
  HashIndex atoms_;
  std::vector<Literal> literals_;
  std::vector<Body> bodies_;
  std::vector<bool> seen_;
  std::vector<std::uint32_t> uses_;  // By node, where atoms are kept.
  bool cut_a_cycle_ = false;
};

}  // namespace

Model simplify(const Model& model, const Limits& limits, Atoms atoms) {
  Model result = model;
  // The second pass sees the renamings that the first uncovered, of coins under evidence too.
  for (int pass = 0; pass < 2; ++pass) {
    Simplifier simplifier(result.formula, atoms, limits);
    for (const NamedEvent& known : result.evidence)
      result.settled_evidence = result.settled_evidence * Wide(simplifier.assume(known.event));
    std::vector<Literal> roots;
    each_event(result, [&](Literal event) { roots.push_back(event); });
    simplifier.copy(roots);
    each_event(result, [&](Literal& event) { event = simplifier.image(event); });
    std::erase_if(result.evidence, [](const NamedEvent& known) { return known.event == always; });
    result.formula = simplifier.take();
    if (!simplifier.cut_a_cycle() && result.evidence.empty()) break;
  }
  return result;
}

}  // namespace oddsmith
