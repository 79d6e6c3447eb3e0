#include "solve/reuse/ground.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <tuple>

#include "model/odds.hpp"
#include "model/simplify.hpp"
#include "support/decimal.hpp"

namespace oddsmith {
namespace {

constexpr const char* evidence_file = "<evidence>";

/// The heads of a disjunction, which the front end names in one text.
std::vector<std::string> head_names(const std::string& text, std::uint32_t count) {
  std::vector<std::string> heads;
  for (std::size_t start = 0; count > 1 && start < text.size();) {
    const std::size_t end = std::min(text.find("; ", start), text.size());
    heads.push_back(text.substr(start, end - start));
    start = end + 2;
  }
  if (heads.size() != count) heads.assign(count, text);
  return heads;
}

Error unknown(const char* kind, const std::string& name, const char* what) {
  return input_error(kind, fmt::format("{:.200} is not {}", name, what), {});
}

}  // namespace

Formula restate(const Formula& from, const NodeChances& chances, std::vector<NodeId>* opened) {
  Formula to;
  for (NodeId node = 1; node < from.size(); node = to.size()) {
    const std::uint32_t origin = from.origin(node);
    if (from.kind(node) == Formula::Kind::outcome) {
      const std::uint32_t count = from.variables()[from.variable_of(node)].count;
      if (opened != nullptr && count == 1) {
        opened->push_back(to.add_atom(origin));
      } else {
        to.add_variable(origin, std::span(chances).subspan(node, count));
      }
    } else if (from.kind(node) == Formula::Kind::atom) {
      to.add_atom(origin, from.recursive(node));
      for (const auto body : from.rules(node)) to.add_rule(node, body);
    } else {
      to.add_decision(origin);
    }
  }
  if (opened == nullptr) return to;
  for (const NodeId node : *opened)
    to.add_rule(node, std::array{Literal(to.add_decision(from.origin(node)))});
  return to;
}

Ground::Ground(const Source& program, const std::set<std::string>& observed, const Job& job) {
  std::vector<Source> sources{program};
  for (const std::string& name : observed) {
    const logic::Term atom = atoms_.parse(name);
    if (atom == logic::no_term || !atoms_.ground(atom))
      throw unknown("InvalidValue", name, "an atom without variables, which evidence needs");
    const std::string bare = name.substr(0, name.find_last_not_of(". \t\n") + 1);
    sources.push_back({evidence_file, "evidence(" + bare + "\n)."});
  }
  logic::Request request;
  request.every_decision = true;
  model_ = job.load(sources, request).model;
  set_evidence_aside(observed);
  name_facts();
  decision_index_.names = model_.decision_names;
  for (const NamedEvent& each : model_.queries) query_index_.names.push_back(each.name);
}

Ground::Ground(Model model) : model_(std::move(model)) {
  decision_index_.names = model_.decision_names;
}

void Ground::set_evidence_aside(const std::set<std::string>& observed) {
  if (observed.empty()) return;
  Index wanted{{observed.begin(), observed.end()}};
  observed_.resize(observed.size());
  std::erase_if(model_.evidence, [&](const NamedEvent& known) {
    const bool negated = known.name.starts_with("\\+");
    const std::string name = known.name.substr(negated ? 2 : 0);
    const std::optional<std::uint32_t> at = find(wanted, name);
    if (at) observed_[*at] = {name, negated ? ~known.event : known.event, {evidence_file}};
    return at.has_value();
  });
  for (std::size_t i = 0; i < observed_.size(); ++i) {
    if (observed_[i].name.empty())
      throw usage_error(fmt::format("the evidence names {:.200} twice", wanted.names[i]));
  }
}

void Ground::name_facts() {
  std::vector<std::tuple<std::string, int, int, NodeId>> heads;
  for (const auto [first, count] : model_.formula.variables()) {
    const Location place = model_.place_of(first);
    NodeId node = first;
    for (std::string& head : head_names(model_.name_of(first), count))
      heads.emplace_back(std::move(head), place.line, place.column, node++);
  }
  std::ranges::sort(heads);
  for (std::size_t i = 0, number = 1; i < heads.size(); ++i) {
    const std::string& head = std::get<0>(heads[i]);
    const bool more = i + 1 < heads.size() && std::get<0>(heads[i + 1]) == head;
    facts_.push_back(
        {more || number > 1 ? fmt::format("{}#{}", head, number) : head, std::get<3>(heads[i])});
    fact_index_.names.push_back(facts_.back().name);
    number = more ? number + 1 : 1;
  }
}

std::pair<logic::Term, std::string> Ground::key(const std::string& name) {
  const std::size_t mark = name.find_last_not_of("0123456789");
  const bool numbered = mark != std::string::npos && name[mark] == '#';
  return {atoms_.parse(numbered ? name.substr(0, mark) : name), numbered ? name.substr(mark) : ""};
}

// Names are parsed only once one turns up that is not spelt as results spell it.
std::optional<std::uint32_t> Ground::find(Index& index, const std::string& name) {
  if (index.by_text.empty()) {
    for (std::uint32_t i = 0; i < index.names.size(); ++i) index.by_text.emplace(index.names[i], i);
  }
  if (const auto at = index.by_text.find(name); at != index.by_text.end()) return at->second;
  if (index.by_term.empty()) {
    for (std::uint32_t i = 0; i < index.names.size(); ++i)
      index.by_term.emplace(key(index.names[i]), i);
  }
  const auto at = index.by_term.find(key(name));
  if (at == index.by_term.end() || at->first.first == logic::no_term) return std::nullopt;
  return at->second;
}

std::uint32_t Ground::decision(const std::string& name) {
  if (const auto at = find(decision_index_, name)) return *at;
  throw unknown("UnknownDecision", name, "a decision of the program; `decisions` lists them");
}

std::uint32_t Ground::query(const std::string& name) {
  if (const auto at = find(query_index_, name)) return *at;
  throw unknown("UnknownQuery", name, "a query of the program; add query/1 for it");
}

Strategy Ground::strategy(std::span<const std::string> names) {
  Strategy values(model_.decision_names.size());
  for (const std::string& name : names) values[decision(name)] = 1;
  return values;
}

NodeChances Ground::chances(const Changes& changes) {
  const Formula& formula = model_.formula;
  NodeChances values(formula.size());
  for (const Fact& fact : facts_) values[fact.node] = formula.probability(fact.node);
  std::vector<const Fact*> touched;
  for (const auto& [name, probability] : changes.probabilities) {
    const std::optional<std::uint32_t> at = find(fact_index_, name);
    if (!at && find(fact_index_, name + "#1")) {
      throw input_error("UnknownFact",
                        fmt::format("several clauses give {0:.200}; name one as {0:.200}#1, "
                                    "{0:.200}#2 and so on, in the order of the clauses",
                                    name),
                        {});
    }
    if (!at) {
      throw unknown("UnknownFact", name,
                    "a probabilistic fact on which anything depends; `probabilities` lists them");
    }
    if (!(probability >= 0 && probability <= 1)) {
      throw input_error(
          "InvalidValue",
          fmt::format("the probability of {} is {}, outside [0, 1]", name, probability), {});
    }
    touched.push_back(&facts_[*at]);
    values[facts_[*at].node] = probability;
  }
  for (const Fact* fact : touched) {
    const auto [first, count] = formula.variables()[formula.variable_of(fact->node)];
    const std::span<Probability> heads = std::span(values).subspan(first, count);
    Probability total = 0;
    Probability last_places = 0;
    for (const Probability head : heads) {
      total += head;
      last_places += last_place(static_cast<double>(head));
    }
    if (!fit_labels(heads, last_places)) {
      throw input_error("InvalidValue",
                        fmt::format("the disjunction with {} adds up to {}; lower its other heads",
                                    fact->name, static_cast<double>(total)),
                        model_.place_of(first));
    }
  }
  return values;
}

Model Ground::changed(const Changes& changes) {
  Strategy settled(model_.decision_names.size(), undecided);
  for (const auto& [name, value] : changes.fixed) {
    if (std::exchange(settled[decision(name)], value ? 1 : 0) != undecided)
      throw usage_error(fmt::format("the decision {} is fixed twice", name));
  }
  Model model = model_;
  if (!changes.probabilities.empty()) model.formula = restate(model_.formula, chances(changes));
  if (!changes.fixed.empty()) model = settle(std::move(model), settled);
  auto atom = observed_.begin();
  for (const auto& [name, holds] : changes.evidence) {
    model.evidence.push_back(holds ? *atom
                                   : NamedEvent{"\\+" + atom->name, ~atom->event, atom->where});
    ++atom;
  }
  return model;
}

}  // namespace oddsmith
