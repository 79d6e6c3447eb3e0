#include "read/logic/load.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <unordered_map>
#include <vector>

#include "read/logic/syntax/printer.hpp"
#include "read/logic/text/atom_names.hpp"
#include "support/repeats.hpp"

namespace oddsmith::logic {
namespace {

using Body = std::vector<Literal>;
using NodeKind = Formula::Kind;

std::string number_text(double value) {
  const bool whole = value == std::floor(value) && std::abs(value) < 1e15;
  return whole ? std::to_string(static_cast<std::int64_t>(value)) : print_real(value);
}

class Writer {
 public:
  explicit Writer(const Model& model)
      : model_(model),
        formula_(model.formula),
        names_(formula_.size()),
        rules_(formula_.size()),
        uses_(formula_.size()),
        guards_(formula_.decisions().size()) {}

  std::string run() {
    if (model_.budget) out_ += std::to_string(*model_.budget) + "\n";
    collect_rules();
    name_decisions();
    name_events();
    name_atoms();
    write_variables();
    write_decisions();
    write_rules();
    write_events();
    write_sums();
    return std::move(out_);
  }

 private:
  /// A query or a piece of evidence: `event` holds where the atom does, or where it does not.
  struct Event {
    std::string atom;
    bool negated;
  };

  void collect_rules() {
    for (NodeId node = 0; node < formula_.size(); ++node) {
      std::vector<Body>& rules = rules_[node];
      for (const auto body : formula_.rules(node)) rules.emplace_back(body.begin(), body.end());
      sort_distinct(rules);
      for (const Body& body : rules) {
        for (const Literal literal : body) uses_[literal.node()] += literal.negated() ? 2 : 1;
      }
    }
    const auto pin = [&](Literal event) { uses_[event.node()] += 2; };
    for (const NamedEvent& query : model_.queries) pin(query.event);
    for (const NamedEvent& known : model_.evidence) pin(known.event);
    const auto pin_all = [&](const Sum& sum) {
      for (const Sum::Term& term : sum.terms) pin(term.event);
    };
    if (model_.objective) pin_all(*model_.objective);
    for (const Constraint& constraint : model_.constraints) pin_all(constraint.sum);
  }

  /// A decision shares its name with the atom that it decides, whose rules become its guards.
  void name_decisions() {
    for (std::size_t i = 0; i < guards_.size(); ++i) {
      std::string name = atoms_.definable(model_.decision_names[i]);
      names_[formula_.decisions()[i]] = atoms_.claim(atoms_.parse(name)) ? name : atoms_.invent();
    }
    for (NodeId node = 0; node < formula_.size(); ++node) {
      std::erase_if(rules_[node], [&](const Body& body) {
        if (body.empty() || body.back().negated()) return false;
        const NodeId last = body.back().node();
        if (formula_.kind(last) != NodeKind::decision || model_.name_of(node) != names_[last]) {
          return false;
        }
        names_[node] = names_[last];
        guards_[formula_.decision_of(last)].emplace_back(body.begin(), body.end() - 1);
        return true;
      });
    }
  }

  void name_events() {
    for (const auto* list : {&model_.queries, &model_.evidence}) {
      for (const NamedEvent& named : *list) {
        const bool negated = named.name.starts_with("\\+");
        const Literal literal = negated ? ~named.event : named.event;
        const Event& event = events_.emplace_back(
            Event{atoms_.definable(named.name.substr(negated ? 2 : 0)), negated});
        if (list == &model_.queries) {
          event_texts_.try_emplace(named.event.code(), (negated ? "\\+" : "") + event.atom);
        }
        if (!atoms_.claim(atoms_.parse(event.atom))) continue;
        const NodeId node = literal.node();
        if (node != 0 && !literal.negated() && names_[node].empty()) {
          names_[node] = event.atom;
        } else {
          aliases_.emplace_back(event.atom, literal);
        }
      }
    }
  }

  void name_atoms() {
    for (NodeId node = 1; node < formula_.size(); ++node) {
      if (!names_[node].empty() || formula_.kind(node) != NodeKind::atom) continue;
      std::string name = model_.name_of(node);
      const Term atom = atoms_.parse(name);
      if (atom != no_term && atoms_.ground(atom) && atoms_.claim(atom))
        names_[node] = std::move(name);
    }
    // A coin with one use becomes the label of its rule, and needs no name.
    std::vector<bool> label(formula_.size());
    for (const std::vector<Body>& rules : rules_) {
      for (const Body& body : rules) {
        const NodeId last = body.empty() ? 0 : body.back().node();
        label[last] = formula_.kind(last) == NodeKind::outcome && uses_[last] == 1 &&
                      formula_.variables()[formula_.variable_of(last)].count == 1;
      }
    }
    for (NodeId node = 1; node < formula_.size(); ++node) {
      if (names_[node].empty() && !label[node]) names_[node] = atoms_.invent();
    }
  }

  [[nodiscard]] std::string text(Literal literal) const {
    if (literal.node() == 0) return literal == always ? "true" : "fail";
    return (literal.negated() ? "\\+" : "") + names_[literal.node()];
  }

  void write_clause(const std::string& head, std::span<const Literal> body) {
    out_ += head;
    for (std::size_t i = 0; i < body.size(); ++i) {
      out_ += i == 0 ? " :- " : ", ";
      out_ += text(body[i]);
    }
    out_ += ".\n";
  }

  [[nodiscard]] std::string labelled(NodeId outcome, const std::string& atom) const {
    return print_real(formula_.probability(outcome)) + "::" + atom;
  }

  void write_variables() {
    for (const Formula::Variable& variable : formula_.variables()) {
      if (names_[variable.first].empty()) continue;
      std::string heads;
      for (NodeId node = variable.first; node < variable.first + variable.count; ++node) {
        heads += (heads.empty() ? "" : "; ") + labelled(node, names_[node]);
      }
      write_clause(heads, {});
    }
  }

  void write_decisions() {
    std::vector<bool> written(guards_.size());
    const auto write = [&](const std::string& heads, const std::vector<Body>& guards) {
      for (const Body& guard : guards) write_clause(heads, guard);
      if (guards.empty()) write_clause(heads, {});
    };
    for (const Constraint& constraint : model_.constraints) {
      if (!constraint.disjunction) continue;
      std::string heads;
      const std::vector<Body>* shared = nullptr;
      bool alike = true;
      for (const Sum::Term& term : constraint.sum.terms) {
        heads += (heads.empty() ? "?::" : "; ?::") + names_[term.event.node()];
        const std::vector<Body>& guards = guards_[formula_.decision_of(term.event.node())];
        if (guards.empty()) continue;
        alike = alike && (shared == nullptr || *shared == guards);
        shared = &guards;
      }
      if (constraint.sum.terms.size() == 1) heads += "; " + heads;
      if (alike) {
        write(heads, shared == nullptr ? std::vector<Body>{} : *shared);
        for (const Sum::Term& term : constraint.sum.terms) {
          written[formula_.decision_of(term.event.node())] = true;
        }
      } else {  // An impossible body states the exclusion without making any head true.
        const std::string impossible = atoms_.invent();
        write_clause("0.0::" + impossible, {});
        out_.append(heads).append(" :- ").append(impossible).append(".\n");
      }
    }
    for (std::size_t i = 0; i < guards_.size(); ++i) {
      if (!written[i]) write("?::" + names_[formula_.decisions()[i]], guards_[i]);
    }
  }

  void write_rules() {
    for (NodeId node = 1; node < formula_.size(); ++node) {
      if (formula_.kind(node) != NodeKind::atom) continue;
      if (formula_.rules(node).empty()) write_clause(names_[node], {&never, 1});
      for (const Body& body : rules_[node]) {
        const NodeId last = body.empty() ? 0 : body.back().node();
        if (last != 0 && names_[last].empty()) {
          write_clause(labelled(last, names_[node]), std::span(body).first(body.size() - 1));
        } else {
          write_clause(names_[node], body);
        }
      }
    }
    for (const auto& [atom, literal] : aliases_) {
      write_clause(atom, {&literal, literal == always ? 0U : 1U});
    }
  }

  void write_events() {
    for (std::size_t i = 0; i < events_.size(); ++i) {
      const auto& [atom, negated] = events_[i];
      if (i < model_.queries.size()) {
        out_ += (negated ? "query(\\+" : "query(") + atom + ").\n";
      } else {
        out_ += "evidence(" + atom + (negated ? ",false).\n" : ",true).\n");
      }
    }
  }

  /// By the name of a query where there is one, so that reading the sum adds no new queries.
  [[nodiscard]] std::string event_text(Literal event) const {
    const auto found = event_texts_.find(event.code());
    return found == event_texts_.end() ? text(event) : found->second;
  }

  void write_elements(const Sum& sum) {
    out_ += "{\n";
    for (const Sum::Term& term : sum.terms) {
      out_ += "  " + event_text(term.event) + " => " + number_text(term.weight) + ".\n";
    }
    out_ += '}';
  }

  void write_objective(const Sum& objective) {
    const auto counts = [](const Sum::Term& term, const NamedEvent& query) {
      return term.weight == 1 && term.event == query.event;
    };
    if (model_.minimize || objective.terms.empty()) {
      out_ += model_.minimize ? "#minimize " : "#maximize ";
      write_elements(objective);
      out_ += ".\n";
    } else if (!std::ranges::equal(objective.terms, model_.queries, counts)) {
      std::map<Literal, double> weights;  // A repeated utility would count once.
      for (const Sum::Term& term : objective.terms) weights[term.event] += term.weight;
      for (const auto& [event, weight] : weights) {
        out_ += "utility(" + event_text(event) + "," + number_text(weight) + ").\n";
      }
    }
  }

  void write_sums() {
    if (model_.objective) write_objective(*model_.objective);
    for (const Constraint& constraint : model_.constraints) {
      const bool lower = std::isfinite(constraint.lower);
      const bool upper = std::isfinite(constraint.upper);
      if (constraint.disjunction || (!lower && !upper)) continue;
      if (lower) out_.append(number_text(constraint.lower)).append(" ");
      write_elements(constraint.sum);
      if (upper) out_.append(" ").append(number_text(constraint.upper));
      out_ += ".\n";
    }
  }

  const Model& model_;
  const Formula& formula_;
  AtomNames atoms_;
  std::vector<std::string> names_;         // By node.
  std::vector<std::vector<Body>> rules_;   // By node, without repeats.
  std::vector<std::uint32_t> uses_;        // By node; 1 means once, in a rule, and not negated.
  std::vector<std::vector<Body>> guards_;  // By decision.
  std::vector<Event> events_;              // The queries, then the evidence.
  std::vector<std::pair<std::string, Literal>> aliases_;
  std::unordered_map<std::uint32_t, std::string> event_texts_;
  std::string out_;
};

}  // namespace

std::string ground_text(const Model& model) { return Writer(model).run(); }

}  // namespace oddsmith::logic
