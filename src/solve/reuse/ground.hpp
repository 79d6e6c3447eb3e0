#pragma once

#include <map>
#include <set>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "read/logic/text/atom_names.hpp"
#include "solve/job.hpp"

namespace oddsmith {

/// How one call departs from a program as it was written. The keys are atoms, in any spelling.
struct Changes {
  std::map<std::string, double> probabilities;
  std::map<std::string, bool> evidence;  ///< It overrules the program's own on the same atom.
  std::map<std::string, bool> fixed;     ///< Decisions that are no longer open.

  bool operator==(const Changes&) const = default;
};

/// A probabilistic fact, or one head of a disjunction. Where several clauses give one atom, the
/// names end in #1, #2 and so on, in the order of the clauses.
struct Fact {
  std::string name;
  NodeId node;
};

/// Each outcome's probability, by node.
using NodeChances = std::vector<Probability>;

/// The formula with other probabilities. With `opened`, each coin becomes an atom that a new
/// decision sets, and is added to that list. Nodes keep their numbers.
[[nodiscard]] Formula restate(const Formula& from, const NodeChances& chances,
                              std::vector<NodeId>* opened = nullptr);

/// A ground program whose facts, decisions and observed atoms can be found by name.
class Ground {
 public:
  /// `observed` are the atoms on which calls give evidence. Throws: Error, as do the look-ups.
  Ground(const Source& program, const std::set<std::string>& observed, const Job& job);
  /// For a network, whose decisions have been given names.
  explicit Ground(Model model);

  /// Without evidence on the observed atoms.
  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] const std::vector<Fact>& facts() const { return facts_; }
  /// In the order of their names.
  [[nodiscard]] const std::vector<NamedEvent>& observed() const { return observed_; }

  [[nodiscard]] std::uint32_t decision(const std::string& name);
  [[nodiscard]] std::uint32_t query(const std::string& name);
  [[nodiscard]] Strategy strategy(std::span<const std::string> names);
  [[nodiscard]] NodeChances chances(const Changes& changes);

  /// The model with the changes made. Its budget is left as it was.
  [[nodiscard]] Model changed(const Changes& changes);

 private:
  struct Index {
    std::vector<std::string> names;
    std::unordered_map<std::string, std::uint32_t> by_text = {};
    std::map<std::pair<logic::Term, std::string>, std::uint32_t> by_term = {};
  };

  void name_facts();
  void set_evidence_aside(const std::set<std::string>& observed);
  [[nodiscard]] std::pair<logic::Term, std::string> key(const std::string& name);
  [[nodiscard]] std::optional<std::uint32_t> find(Index& index, const std::string& name);

  Model model_;
  std::vector<Fact> facts_;
  std::vector<NamedEvent> observed_;
  logic::AtomNames atoms_;
  Index fact_index_;
  Index decision_index_;
  Index query_index_;
};

}  // namespace oddsmith
