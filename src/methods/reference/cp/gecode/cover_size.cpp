// Schaus, Aoga and Guns, "CoverSize: a global constraint for frequency-based itemset mining".
#include <algorithm>
#include <bit>

#include "methods/reference/cp/gecode/constraints.hpp"

namespace oddsmith::cp {
namespace {

using Gecode::ExecStatus;
using Gecode::Space;
using Gecode::Int::BoolView;
using Gecode::Int::IntView;

/// A space holds the transactions that are still covered, as the words that are not 0, and the
/// items that are still open.
class CoverSize : public Gecode::MixNaryOnePropagator<BoolView, Gecode::Int::PC_BOOL_VAL, IntView,
                                                      Gecode::Int::PC_INT_BND> {
 public:
  CoverSize(Gecode::Home home, Gecode::ViewArray<BoolView>& items,
            std::shared_ptr<const Covers> covers, IntView support)
      : MixNaryOnePropagator(home, items, support),
        covers_(std::move(covers)),
        words_(allocate<Word>(home, covers_->words())),
        items_(allocate<int>(home, items.size())) {
    home.notice(*this, Gecode::AP_DISPOSE);
    for (std::size_t index = 0; index < words_.size(); ++index) {
      const std::size_t bits = std::min<std::size_t>(64, covers_->transactions() - 64 * index);
      words_[index] = {~std::uint64_t{0} >> (64 - bits), index};
    }
    for (int item = 0; item < x.size(); ++item) items_[item] = item;
  }
  CoverSize(Space& home, CoverSize& other)
      : MixNaryOnePropagator(home, other),
        covers_(other.covers_),
        words_(allocate<Word>(home, other.words_.size())),
        items_(allocate<int>(home, x.size())) {
    std::ranges::copy(other.words_, words_.begin());
    std::copy_n(other.items_.begin(), x.size(), items_.begin());
  }

  Gecode::Actor* copy(Space& home) override { return new (home) CoverSize(home, *this); }

  ExecStatus propagate(Space& home, const Gecode::ModEventDelta& /*events*/) override {
    absorb_fixed_items();
    GECODE_ME_CHECK(y.lq(home, count([](const Word& word) { return word.bits; })));
    bool changed = false;
    for (int index = 0; index < x.size(); ++index) {
      const std::uint64_t* cover = covers_->of(items_[index]);
      if (count([&](const Word& word) { return word.bits & cover[word.index]; }) >= y.min())
        continue;
      GECODE_ME_CHECK(x[index].zero(home));
      changed = true;
    }
    if (changed) return Gecode::ES_NOFIX;
    if (x.size() > 0) return prune_from_above(home);
    GECODE_ME_CHECK(y.gq(home, count([](const Word& word) { return word.bits; })));
    return home.ES_SUBSUMED(*this);
  }

  std::size_t dispose(Space& home) override {
    home.ignore(*this, Gecode::AP_DISPOSE);
    covers_.reset();
    static_cast<void>(MixNaryOnePropagator::dispose(home));
    return sizeof(*this);
  }

 private:
  struct Word {
    std::uint64_t bits;
    std::size_t index;
  };

  template <class Item>
  static std::span<Item> allocate(Space& home, std::size_t size) {
    if (size == 0) return {};  // Gecode asserts that no block is empty.
    return {home.alloc<Item>(size), size};
  }

  template <class Bits>
  [[nodiscard]] int count(Bits bits) const {
    int sum = 0;
    for (const Word& word : words_) sum += std::popcount(bits(word));
    return sum;
  }

  void absorb_fixed_items() {
    for (int index = x.size(); index-- > 0;) {
      if (x[index].none()) continue;
      if (x[index].one()) {
        const std::uint64_t* cover = covers_->of(items_[index]);
        std::size_t kept = 0;
        for (Word word : words_) {
          word.bits &= cover[word.index];
          if (word.bits != 0) words_[kept++] = word;
        }
        words_ = words_.first(kept);
      }
      items_[index] = items_[x.size() - 1];
      x.move_lst(index);
    }
  }

  /// The least support is that with every open item true. An item must be true if the transactions
  /// that lack it alone would take the support past its upper bound.
  ExecStatus prune_from_above(Space& home) {
    Gecode::Region region;
    auto* lack_one = region.alloc<std::uint64_t>(words_.size() + 1);
    int least = 0;
    for (std::size_t place = 0; place < words_.size(); ++place) {
      std::uint64_t none = words_[place].bits;
      std::uint64_t one = 0;
      for (int index = 0; index < x.size() && (none | one) != 0; ++index) {
        const std::uint64_t has = covers_->of(items_[index])[words_[place].index];
        one = (one & has) | (none & ~has);
        none &= has;
      }
      least += std::popcount(none);
      lack_one[place] = one;
    }
    const int before = y.min();
    GECODE_ME_CHECK(y.gq(home, least));
    bool changed = y.min() > std::max(before, least);  // It jumped a hole in the domain.
    for (int index = 0; index < x.size(); ++index) {
      const std::uint64_t* cover = covers_->of(items_[index]);
      const int freed = count(
          [&](const Word& word) { return lack_one[&word - words_.data()] & ~cover[word.index]; });
      if (least + freed <= y.max()) continue;
      GECODE_ME_CHECK(x[index].one(home));
      changed = true;
    }
    return changed ? Gecode::ES_NOFIX : Gecode::ES_FIX;
  }

  std::shared_ptr<const Covers> covers_;
  std::span<Word> words_;
  std::span<int> items_;  // Beside `x`.
};

}  // namespace

void cover_size(Gecode::Home home, const Gecode::BoolVarArgs& items,
                std::shared_ptr<const Covers> covers, const Gecode::IntVar& support) {
  GECODE_POST;
  Gecode::ViewArray<BoolView> views(home, items);
  static_cast<void>(new (home) CoverSize(home, views, std::move(covers), support));
}

}  // namespace oddsmith::cp
