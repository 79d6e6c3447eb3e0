// The soft constraint. Its own propagator finds shortest paths, where an arc costs 1 if its value
// has left the domain. The other two methods post cost constraints.
#include "mdd_cp/gecode/propagator.hpp"

namespace oddsmith::mdd_cp {
namespace {

/// Keeps nothing in a space. The last view is the number of changes.
class ShortestPath : public Sharing<Graph> {
 public:
  ShortestPath(const Home& home, Views& views, SharedGraph graph)
      : Sharing(home, views, std::move(graph)) {}
  ShortestPath(Space& home, ShortestPath& other) : Sharing(home, other) {}

  Gecode::Actor* copy(Space& home) override { return new (home) ShortestPath(home, *this); }

  [[nodiscard]] Gecode::PropCost cost(const Space& /*home*/,
                                      const Gecode::ModEventDelta& /*events*/) const override {
    return Gecode::PropCost::cubic(Gecode::PropCost::HI, x.size());
  }

  ExecStatus propagate(Space& home, const Gecode::ModEventDelta& /*events*/) override {
    thread_local Scratch scratch;
    const int arity = x.size() - 1;
    const int most = std::min(x[arity].max(), arity);
    measure_from_root(scratch, most);
    const int least = scratch.up[arity][0];
    GECODE_ME_CHECK(x[arity].gq(home, least));
    if (least > most) return Gecode::ES_FAILED;
    // With a change to spare, the shortest path supports every value.
    if (least == x[arity].max()) GECODE_ES_CHECK(prune(home, scratch, most));
    for (int position = arity; position-- > 0;) {
      if (!x[position].assigned()) return Gecode::ES_FIX;
    }
    return home.ES_SUBSUMED(*this);
  }

 private:
  struct Scratch {
    std::vector<std::vector<int>> up;        // By level and node; above `most` if that is too far.
    std::vector<std::vector<Word>> allowed;  // By layer.
    std::vector<std::uint8_t> useful;
    std::vector<std::uint8_t> useful_below;
    std::vector<Word> used;
  };

  void measure_from_root(Scratch& scratch, int most) const {
    with_room(scratch.up, shared_->arity + 1)[0] = {0};
    with_room(scratch.allowed, shared_->arity);
    for (int position = 0; position < x.size() - 1; ++position) {
      const Layer& layer = *shared_->layers[position];
      std::vector<Word>& allowed = scratch.allowed[position];
      allowed.assign(words_for(layer.labels()), 0);
      add_labels(layer, x[position], allowed.data());
      std::vector<int>& below = scratch.up[position + 1];
      below.assign(layer.by[target].size(), most + 1);
      for (std::uint32_t node = 0; node < layer.by[source].size(); ++node) {
        const int so_far = scratch.up[position][node];
        if (so_far > most) continue;
        for (const auto [its_label, to] : layer.by[source].of(node))
          below[to] =
              std::min(below[to], so_far + 1 - static_cast<int>(bit(allowed.data(), its_label)));
      }
    }
  }

  /// Only the shortest paths are left. One that already changes a variable supports all its values.
  ExecStatus prune(Space& home, Scratch& scratch, int most) {
    scratch.useful = {1};
    for (int position = x.size() - 1; position-- > 0;) {
      const Layer& layer = *shared_->layers[position];
      std::swap(scratch.useful, scratch.useful_below);
      scratch.useful.assign(layer.by[source].size(), 0);
      scratch.used.assign(words_for(layer.labels()), 0);
      bool is_free = false;
      for (std::uint32_t node = 0; node < layer.by[target].size(); ++node) {
        if (scratch.useful_below[node] == 0) continue;
        for (const auto [from, its_label] : layer.by[target].of(node)) {
          const int change = 1 - static_cast<int>(bit(scratch.allowed[position].data(), its_label));
          const int so_far = scratch.up[position][from];
          if (so_far > most || so_far + change != scratch.up[position + 1][node]) continue;
          scratch.useful[from] = 1;
          is_free |= change == 1;
          add_bit(scratch.used.data(), its_label);
        }
      }
      if (!is_free) GECODE_ME_CHECK(keep_labels(home, layer, scratch.used.data(), x[position]));
    }
    return Gecode::ES_OK;
  }
};

}  // namespace
}  // namespace oddsmith::mdd_cp

namespace oddsmith::gecode {

void soft_path(Gecode::Home home, const Gecode::IntVarArgs& x, const Diagram& diagram,
               const Gecode::IntVar& changes, SoftMethod method) {
  const mdd_cp::SharedGraph& graph = diagram.graph();
  mdd_cp::require_variables(x, graph->arity);
  if (graph->layers.empty()) home.fail();
  GECODE_POST;
  if (method == SoftMethod::shortest_path) {
    mdd_cp::Views views = mdd_cp::distinct_views(home, x + changes);
    static_cast<void>(new (home) mdd_cp::ShortestPath(home, views, graph));
    return;
  }
  const CostMethod by = method == SoftMethod::automatic ? CostMethod::automatic
                        : method == SoftMethod::cost    ? CostMethod::bounds
                                                        : CostMethod::intersection;
  mdd_cp::post_cost(home, x, mdd_cp::with_substitutions(*graph), Gecode::IRT_LQ, changes, by);
}

}  // namespace oddsmith::gecode
