#pragma once

#include <span>
#include <utility>
#include <vector>

#include "diagram/sdd/engine.hpp"

namespace oddsmith::sdd {

class Manager;

/// A Boolean function, kept alive through collections and changes of the vtree. It must not outlive
/// its manager. Copying, negating and comparing take constant time.
class Sdd {
 public:
  /// An empty handle, which can only be assigned, copied and compared.
  Sdd() = default;
  Sdd(const Sdd& other) : Sdd(other.manager_, other.edge_) {}
  Sdd(Sdd&& other) noexcept { *this = std::move(other); }
  Sdd& operator=(const Sdd& other) { return *this = Sdd(other); }
  Sdd& operator=(Sdd&& other) noexcept {
    std::swap(edge_, other.edge_);
    std::swap(manager_, other.manager_);
    return *this;
  }
  ~Sdd();

  [[nodiscard]] Edge edge() const { return edge_; }
  [[nodiscard]] bool is_false() const { return edge_ == false_edge; }
  [[nodiscard]] bool is_true() const { return edge_ == true_edge; }
  friend bool operator==(const Sdd&, const Sdd&) = default;

  [[nodiscard]] Sdd operator~() const { return {manager_, ~edge_}; }
  [[nodiscard]] Sdd operator&(const Sdd& other) const;
  [[nodiscard]] Sdd operator|(const Sdd& other) const { return ~(~*this & ~other); }
  Sdd& operator&=(const Sdd& other) { return *this = *this & other; }
  Sdd& operator|=(const Sdd& other) { return *this = *this | other; }

 private:
  friend class Manager;
  Sdd(Manager* manager, Edge edge);

  Manager* manager_ = nullptr;
  Edge edge_;
};

struct Settings {
  /// Live elements, with those of the operation under way. It can be passed by up to a quarter.
  std::size_t size_limit = max_size;
  /// Search for a better vtree whenever the live elements have doubled since the last search.
  bool dynamic = false;
};

/// Owns compressed and trimmed sentential decision diagrams that share their nodes, so that equal
/// functions are equal handles. For one thread at a time, const members included.
///
/// Operations throw Refusal or LimitReached when they run out of something, and
/// std::invalid_argument for an unknown variable or a handle that is empty or another manager's.
/// After any of these, every handle has its function and the manager is usable.
class Manager {
 public:
  /// `limits` must outlive the manager.
  Manager(Vtree vtree, const Settings& settings, const Limits& limits);
  Manager(Vtree, const Settings&, const Limits&&) = delete;
  Manager(const Manager&) = delete;
  Manager& operator=(const Manager&) = delete;
  ~Manager() = default;

  [[nodiscard]] Sdd constant(bool value) { return {this, false_edge.negated_if(value)}; }
  [[nodiscard]] Sdd variable(Variable variable);
  /// `f` with the variable replaced by the value.
  [[nodiscard]] Sdd condition(const Sdd& f, Variable variable, bool value);

  /// The decompositions below `roots`, each after those that it uses. A function and its negation
  /// count as two, as they do in the literature. Cost: their size, and no recursion.
  [[nodiscard]] std::vector<Edge> postorder(std::span<const Sdd> roots) const;
  /// The number of their elements.
  [[nodiscard]] std::size_t size(std::span<const Sdd> roots) const;

  /// For traversals. An edge below a root is good for as long as `epoch` stays the same.
  [[nodiscard]] const NodeStore& store() const { return engine_.store(); }
  [[nodiscard]] std::uint32_t epoch() const { return engine_.epoch(); }

  [[nodiscard]] const Vtree& vtree() const { return engine_.vtree(); }
  /// Returns what `Vtree::apply` does. Throws: std::invalid_argument unless the vtree allows it.
  Place restructure(Move move, Place place);
  /// See `search_vtree`.
  void minimize();

  /// Frees the nodes that no handle reaches. Operations do so themselves from time to time.
  void collect();

 private:
  friend class Sdd;

  template <class Operation>
  Sdd run(Operation operation);
  void check(const Sdd& f) const;

  Engine engine_;
  Settings settings_;
  const Limits& limits_;
  std::size_t next_collection_ = 0;
  std::size_t next_search_ = 1000;
  mutable std::vector<std::uint64_t> visited_;  // By edge: the last walk that came there.
  mutable std::uint64_t walks_ = 0;
};

inline Sdd::Sdd(Manager* manager, Edge edge) : manager_(manager), edge_(edge) {
  if (manager_ != nullptr) manager_->engine_.store().retain(edge_);
}

inline Sdd::~Sdd() {
  if (manager_ != nullptr) manager_->engine_.store().release(edge_);
}

}  // namespace oddsmith::sdd
