// MDD4R, and the channel that ties a diagram's marked arcs to set variables.
#include "mdd_cp/gecode/propagator.hpp"
#include "mdd_cp/live_graph.hpp"

namespace oddsmith::mdd_cp {
namespace {

/// `IntArgs` indexes a vector even if it is empty.
Gecode::IntSet set_of(const std::vector<int>& values) {
  return values.empty() ? Gecode::IntSet() : Gecode::IntSet(Gecode::IntArgs(values));
}

using Gecode::Set::SetView;

class Mdd4r : public Sharing<Graph> {
 public:
  Mdd4r(Home home, Views& views, SharedGraph graph)
      : Sharing(home, views, std::move(graph)),
        bits_(static_cast<Space&>(home).alloc<Word>(shared_->offsets.back())),
        counts_(static_cast<Space&>(home).alloc<std::uint32_t>(2 * x.size() + 1)) {
    LiveGraph::start(*shared_, bits_, counts_);
  }
  Mdd4r(Space& home, Mdd4r& other)
      : Sharing(home, other),
        bits_(copy_of(home, other.bits_, shared_->offsets.back())),
        counts_(copy_of(home, other.counts_, 2 * x.size() + 1)) {}

  Gecode::Actor* copy(Space& home) override { return new (home) Mdd4r(home, *this); }

  ExecStatus propagate(Space& home, const Gecode::ModEventDelta& /*events*/) override {
    LiveGraph live(*shared_, bits_, counts_);
    read_domains(live);
    if (!live.settle()) return Gecode::ES_FAILED;
    for (const std::uint32_t position : live.narrowed())
      GECODE_ME_CHECK(prune(home, live, position));
    // Every value has a support, so with one variable open every value is a solution.
    int open = 0;
    for (int position = x.size(); position-- > 0 && open < 2;)
      open += x[position].assigned() ? 0 : 1;
    return open < 2 ? home.ES_SUBSUMED(*this) : Gecode::ES_FIX;
  }

  std::size_t dispose(Space& home) override {
    static_cast<void>(Sharing::dispose(home));
    return sizeof(*this);
  }

 protected:
  void read_domains(LiveGraph& live) {
    for (int position = 0; position < x.size(); ++position) {
      if (!take_change(position)) continue;
      Word* labels = live.blank(2 * position + label);
      add_labels(*shared_->layers[position], x[position], labels);
      live.keep(2 * position + label, labels);
    }
  }

  Gecode::ModEvent prune(Space& home, const LiveGraph& live, int position) {
    const Gecode::ModEvent event = keep_labels(home, *shared_->layers[position],
                                               live.members(2 * position + label), x[position]);
    note(position);
    return event;
  }

  Word* bits_;
  std::uint32_t* counts_;
};

class Channel : public Mdd4r {
 public:
  /// `sets` holds the positions and the values of each mark in turn.
  Channel(Home home, Views& views, SharedGraph graph, Gecode::ViewArray<SetView>& sets)
      : Mdd4r(home, views, std::move(graph)), sets_(sets) {
    sets_.subscribe(home, *this, Gecode::Set::PC_SET_ANY);
  }
  Channel(Space& home, Channel& other) : Mdd4r(home, other) { sets_.update(home, other.sets_); }

  Gecode::Actor* copy(Space& home) override { return new (home) Channel(home, *this); }

  [[nodiscard]] Gecode::PropCost cost(const Space& /*home*/,
                                      const Gecode::ModEventDelta& /*events*/) const override {
    return Gecode::PropCost::crazy(Gecode::PropCost::LO, x.size());
  }

  void reschedule(Space& home) override {
    Mdd4r::reschedule(home);
    sets_.reschedule(home, *this, Gecode::Set::PC_SET_ANY);
  }

  ExecStatus propagate(Space& home, const Gecode::ModEventDelta& /*events*/) override {
    const bool sets_were_known = sets_.assigned();
    LiveGraph live(*shared_, bits_, counts_);
    read_domains(live);
    read_sets(live);
    if (!live.settle()) return Gecode::ES_FAILED;
    const std::vector<MarkedValue> required = values_in<Gecode::Set::GlbRanges<SetView>>();
    do {
      static_cast<void>(live.take_change());
      if (!require_on_paths(*shared_, live, required)) return Gecode::ES_FAILED;
    } while (live.take_change());
    for (int position = 0; position < x.size(); ++position)
      GECODE_ME_CHECK(prune(home, live, position));
    GECODE_ES_CHECK(write_sets(home, live));
    // A set's cardinality, or its standing in two places, may have decided more of it. So there is
    // no promise of a fixpoint, and only sets that were read in full are known to fit.
    return sets_were_known && x.assigned() ? home.ES_SUBSUMED(*this) : Gecode::ES_NOFIX;
  }

  std::size_t dispose(Space& home) override {
    sets_.cancel(home, *this, Gecode::Set::PC_SET_ANY);
    static_cast<void>(Mdd4r::dispose(home));
    return sizeof(*this);
  }

 private:
  [[nodiscard]] int marks() const { return sets_.size() / 2; }
  [[nodiscard]] SetView positions(int mark) const { return sets_[2 * mark]; }
  [[nodiscard]] SetView values(int mark) const { return sets_[2 * mark + 1]; }
  [[nodiscard]] Word known_marks() const {
    return marks() == 64 ? ~Word{0} : (Word{1} << marks()) - 1;
  }

  template <class Ranges>
  [[nodiscard]] std::vector<MarkedValue> values_in() const {
    std::vector<MarkedValue> found;
    for (int mark = 0; mark < marks(); ++mark) {
      for (Ranges range(values(mark)); range(); ++range) {
        for (int value = range.min(); value <= range.max(); ++value) found.push_back({mark, value});
      }
    }
    return found;
  }

  void read_sets(LiveGraph& live) const {
    for (int position = 0; position < x.size(); ++position) {
      Word needed = 0;
      Word possible = 0;
      for (int mark = 0; mark < marks(); ++mark) {
        add_bit(&needed, mark, positions(mark).contains(position) ? 1 : 0);
        add_bit(&possible, mark, positions(mark).notContains(position) ? 0 : 1);
      }
      const std::size_t set = 2 * position + label;
      Word* kept = live.blank(set);
      for_each_bit(live.members(set), shared_->words(set), [&](std::uint32_t its_label) {
        const Step& step = shared_->layers[position]->steps[its_label];
        const Word own = step.marks & known_marks();
        bool fits = (needed & ~own) == 0 && (own & ~possible) == 0;
        for_each_bit(&own, 1,
                     [&](int mark) { fits = fits && !values(mark).notContains(step.value); });
        add_bit(kept, its_label, fits ? 1 : 0);
      });
      live.keep(set, kept);
    }
  }

  ExecStatus write_sets(Space& home, const LiveGraph& live) {
    std::vector<std::vector<int>> seen(marks());
    for (int position = 0; position < x.size(); ++position) {
      Word always = ~Word{0};
      Word sometimes = 0;
      const std::size_t set = 2 * position + label;
      for_each_bit(live.members(set), shared_->words(set), [&](std::uint32_t its_label) {
        const Step& step = shared_->layers[position]->steps[its_label];
        const Word own = step.marks & known_marks();
        always &= own;
        sometimes |= own;
        for_each_bit(&own, 1, [&](int mark) { seen[mark].push_back(step.value); });
      });
      for (int mark = 0; mark < marks(); ++mark) {
        if (bit(&always, mark) != 0) GECODE_ME_CHECK(positions(mark).include(home, position));
        if (bit(&sometimes, mark) == 0) GECODE_ME_CHECK(positions(mark).exclude(home, position));
      }
    }
    for (int mark = 0; mark < marks(); ++mark) {
      const Gecode::IntSet possible = set_of(seen[mark]);
      Gecode::IntSetRanges ranges(possible);
      GECODE_ME_CHECK(values(mark).intersectI(home, ranges));
    }
    std::vector<MarkedValue> open = values_in<Gecode::Set::LubRanges<SetView>>();
    std::erase_if(open, [&](MarkedValue one) { return values(one.mark).contains(one.value); });
    for (const auto [mark, value] : on_every_path(*shared_, live, std::move(open)))
      GECODE_ME_CHECK(values(mark).include(home, value));
    return Gecode::ES_OK;
  }

  Gecode::ViewArray<SetView> sets_;
};

/// Leaves the variables with values that the graph has.
std::optional<Views> views_within(Home home, const IntVarArgs& x, const Graph& graph) {
  require_variables(x, graph.arity);
  if (graph.layers.empty()) home.fail();
  std::vector<Word> labels(words_for(graph.widest));
  for (int position = 0; position < x.size() && !home.failed(); ++position) {
    const Layer& layer = *graph.layers[position];
    std::fill_n(labels.begin(), words_for(layer.labels()), 0);
    add_range(labels.data(), 0, layer.labels());
    if (Gecode::me_failed(keep_labels(home, layer, labels.data(), x[position]))) home.fail();
  }
  if (home.failed()) return std::nullopt;
  return distinct_views(home, x);
}

}  // namespace

void post_path(Home home, const IntVarArgs& x, SharedGraph graph) {
  if (std::optional<Views> views = views_within(home, x, *graph))
    static_cast<void>(new (home) Mdd4r(home, *views, std::move(graph)));
}

void post_channel(Home home, const IntVarArgs& x, SharedGraph graph,
                  const std::vector<gecode::Marked>& marked) {
  if (marked.empty()) return post_path(home, x, std::move(graph));
  std::vector<int> markable;
  for (const auto& layer : graph->layers) {
    for (const Step& step : layer->steps) {
      if (step.marks == 0) continue;
      require_member(step.value);
      markable.push_back(step.value);
    }
  }
  const Gecode::IntSet values = set_of(markable);
  Gecode::SetVarArgs sets;
  for (const gecode::Marked& one : marked) {
    Gecode::dom(home, one.positions, Gecode::SRT_SUB, 0, x.size() - 1);
    Gecode::dom(home, one.values, Gecode::SRT_SUB, values);
    sets << one.positions << one.values;
  }
  if (std::optional<Views> views = views_within(home, x, *graph)) {
    Gecode::ViewArray<SetView> set_views(home, sets);
    static_cast<void>(new (home) Channel(home, *views, std::move(graph), set_views));
  }
}

}  // namespace oddsmith::mdd_cp

namespace oddsmith::gecode {

void path(const Gecode::Home& home, const Gecode::IntVarArgs& x, const Diagram& diagram) {
  mdd_cp::post_path(home, x, diagram.graph());
}

void path_channel(const Gecode::Home& home, const Gecode::IntVarArgs& x, const Diagram& diagram,
                  const std::vector<Marked>& marked) {
  if (marked.size() > 64) throw usage_error("a diagram has at most 64 marks");
  if (!diagram.graph()->deterministic())
    throw usage_error("a channel needs a diagram where no node has two arcs with one value");
  mdd_cp::post_channel(home, x, diagram.graph(), marked);
}

}  // namespace oddsmith::gecode
