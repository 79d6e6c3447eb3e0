#include "mdd_cp/live_graph.hpp"

namespace oddsmith::mdd_cp {
namespace {

/// Up to 64 marked values, each as one bit of a word.
class Batch {
 public:
  Batch(const Graph& graph, const LiveGraph& live, std::span<const MarkedValue> asked)
      : graph_(graph), live_(live), has_(graph.arity), all_(~Word{0} >> (64 - asked.size())) {
    for (std::size_t position = 0; position < graph.arity; ++position) {
      const Layer& layer = *graph.layers[position];
      has_[position].resize(layer.labels());
      for (std::size_t which = 0; which < asked.size(); ++which) {
        const auto [mark, value] = asked[which];
        for (std::uint32_t at = layer.labels_below(value);
             at < layer.labels() && layer.steps[at].value == value; ++at) {
          if ((bit(&layer.steps[at].marks, mark) & bit(live.members(2 * position + label), at)) ==
              0)
            continue;
          add_bit(&has_[position][at], which);
          begin_ = std::min(begin_, position);
          end_ = position + 1;
        }
      }
    }
  }

  [[nodiscard]] Word on_every_path() const {
    if (begin_ >= end_) return 0;
    std::vector<Word> above(graph_.size(2 * begin_));
    for (std::size_t position = begin_; position < end_; ++position) {
      std::vector<Word> below(graph_.size(2 * position + target), all_);
      for_each_arc(position, [&](std::uint32_t from, std::uint32_t its_label, std::uint32_t to) {
        below[to] &= above[from] | has_[position][its_label];
      });
      above = std::move(below);
    }
    Word common = all_;
    for (const Word had : above) common &= had;
    return common;
  }

  /// What to keep of the sets from `2 * begin()` on. Empty if no arc has any of the values.
  [[nodiscard]] std::vector<std::vector<Word>> on_some_path() const {
    if (begin_ >= end_) return {};
    std::vector<std::vector<Word>> after(end_ + 1);
    after[end_].resize(graph_.size(2 * end_));
    for (std::size_t position = end_; position-- > begin_;) {
      after[position].resize(graph_.size(2 * position));
      for_each_arc(position, [&](std::uint32_t from, std::uint32_t its_label, std::uint32_t to) {
        after[position][from] |= has_[position][its_label] | after[position + 1][to];
      });
    }
    std::vector<std::vector<Word>> kept;
    for (std::size_t set = 2 * begin_; set <= 2 * end_; ++set) kept.emplace_back(graph_.words(set));
    std::vector<Word> before(graph_.size(2 * begin_));
    for (std::size_t position = begin_; position < end_; ++position) {
      std::vector<Word> below(graph_.size(2 * position + target));
      std::vector<Word>* sides = &kept[2 * (position - begin_)];
      for_each_arc(position, [&](std::uint32_t from, std::uint32_t its_label, std::uint32_t to) {
        const Word so_far = before[from] | has_[position][its_label];
        if ((so_far | after[position + 1][to]) != all_) return;
        below[to] |= so_far;
        add_bit(sides[source].data(), from);
        add_bit(sides[label].data(), its_label);
        add_bit(sides[target].data(), to);
      });
      before = std::move(below);
    }
    return kept;
  }

  [[nodiscard]] std::size_t begin() const { return begin_; }

 private:
  template <class Visit>
  void for_each_arc(std::size_t position, Visit visit) const {
    const Word* labels = live_.members(2 * position + label);
    const Word* targets = live_.members(2 * position + target);
    for_each_bit(live_.members(2 * position), graph_.words(2 * position), [&](std::uint32_t from) {
      for (const Index::Ends arc : graph_.layers[position]->by[source].of(from)) {
        if ((bit(labels, arc.next) & bit(targets, arc.last)) != 0) visit(from, arc.next, arc.last);
      }
    });
  }

  const Graph& graph_;
  const LiveGraph& live_;
  std::vector<std::vector<Word>> has_;  // By layer and label.
  Word all_;
  std::size_t begin_ = SIZE_MAX;  // No layer outside these has any of the values.
  std::size_t end_ = 0;
};

/// The steps of the path that takes the first, or the last, live arc of each node.
std::vector<Step> outer_path(const Graph& graph, const LiveGraph& live, bool last) {
  std::vector<Step> steps;
  std::uint32_t node = 0;
  for (std::size_t position = 0; position < graph.arity; ++position) {
    Index::Ends taken{};
    for (const Index::Ends arc : graph.layers[position]->by[source].of(node)) {
      if ((bit(live.members(2 * position + label), arc.next) &
           bit(live.members(2 * position + target), arc.last)) == 0)
        continue;
      taken = arc;
      if (!last) break;
    }
    steps.push_back(graph.layers[position]->steps[taken.next]);
    node = taken.last;
  }
  return steps;
}

std::span<const MarkedValue> batch_at(std::span<const MarkedValue> all, std::size_t at) {
  return all.subspan(at, std::min<std::size_t>(64, all.size() - at));
}

}  // namespace

bool require_on_paths(const Graph& graph, LiveGraph& live, std::span<const MarkedValue> required) {
  for (std::size_t at = 0; at < required.size(); at += 64) {
    const Batch batch(graph, live, batch_at(required, at));
    const std::vector<std::vector<Word>> kept = batch.on_some_path();
    for (std::size_t set = 0; set < kept.size(); ++set)
      live.keep(2 * batch.begin() + set, kept[set].data());
    if (kept.empty() || !live.settle()) return false;
  }
  return true;
}

std::vector<MarkedValue> on_every_path(const Graph& graph, const LiveGraph& live,
                                       std::vector<MarkedValue> candidates) {
  // Two paths rule out most candidates without a sweep.
  for (const bool last : {false, true}) {
    const std::vector<Step> steps = outer_path(graph, live, last);
    std::erase_if(candidates, [&](MarkedValue one) {
      return std::ranges::none_of(steps, [&](const Step& step) {
        return step.value == one.value && bit(&step.marks, one.mark) != 0;
      });
    });
  }
  std::vector<MarkedValue> found;
  for (std::size_t at = 0; at < candidates.size(); at += 64) {
    const Word common = Batch(graph, live, batch_at(candidates, at)).on_every_path();
    for_each_bit(&common, 1, [&](std::uint32_t which) { found.push_back(candidates[at + which]); });
  }
  return found;
}

}  // namespace oddsmith::mdd_cp
