#include "oracle/programs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

namespace oddsmith::oracle {
namespace {

constexpr int stratum_size = 3;
constexpr int atom_count = 3 * stratum_size;

class ProgramWriter {
 public:
  ProgramWriter(Random& random, const ProgramRecipe& recipe) : random_(random), recipe_(recipe) {}

  std::string write() {
    const bool disjunction = recipe_.decisions >= 2 && one_in(5);
    if (disjunction) text_ += "?::d0; ?::d1.\n";
    for (int i = disjunction ? 2 : 0; i < recipe_.decisions; ++i)
      text_ += fmt::format("?::d{}.\n", i);
    text_ += fmt::format("{}::c0. {}::c1.\n", chance(), chance());
    add_disjunction({"c2", "c3", "c4"});
    for (int atom = 0; atom < atom_count; ++atom) {
      for (int rules = 1 + below(2); rules > 0; --rules) add_rule(atom);
    }
    return finished();
  }

  std::string write_guarded() {
    text_ = ":- unknown(fail).\n";
    atoms_ = 2 + below(3);
    decisions_ = std::min(decisions_, 2);
    for (int i = 0; i < decisions_; ++i) {
      text_ += fmt::format("?::d{}.\n", i);
      text_ += fmt::format("{}a{} :- d{}.\n", one_in(2) ? "" : fmt::format("{}::", chance()),
                           below(atoms_), i);
    }
    text_ += fmt::format("{}::a0.\n", chance());
    for (int atom = 0; atom < atoms_; ++atom) {
      const int other = (atom + 1 + below(atoms_ - 1)) % atoms_;
      add_link(atom, other, atom);
      one_in(3) ? add_link(other, atom, atoms_ + atom)
                : void(text_ += fmt::format("a{} :- a{}.\n", other, atom));
    }
    return finished();
  }

 private:
  /// Labels in tenths or hundredths, which no double holds exactly, or else in eighths.
  void add_disjunction(const std::vector<std::string>& heads) {
    const int whole = one_in(4) ? 8 : one_in(2) ? 10 : 100;
    int left = one_in(4) ? whole - 1 : whole;
    for (std::size_t i = 0; i < heads.size(); ++i) {
      const bool last = i + 1 == heads.size();
      const int share = last ? left : 1 + below(left - static_cast<int>(heads.size() - i - 1));
      left -= share;
      text_ += fmt::format("{}::{}{}", 1.0 * share / whole, heads[i], last ? ".\n" : "; ");
    }
  }

  void add_link(int to, int from, int number) {
    std::vector<std::string> heads;
    for (int i = coins_left_ <= 0 || one_in(4) ? 1 : 2 + below(2); i > 0; --i)
      heads.push_back(fmt::format("g{}_{}", number, i));
    if (heads.size() == 1) {
      text_ += fmt::format("{}::{}.\n", coins_left_ <= 0 || one_in(2) ? 1.0 : chance(), heads[0]);
    } else {
      add_disjunction(heads);
    }
    --coins_left_;
    const bool all = !one_in(3);
    for (const std::string& head : heads) {
      if (!all && one_in(3)) continue;
      const std::string also =
          decisions_ > 0 && one_in(8) ? fmt::format(", d{}", below(decisions_)) : "";
      text_ += fmt::format("a{} :- a{}, {}{}{}.\n", to, from, sign(), head, also);
    }
  }

  std::string finished() {
    for (int count = recipe_.evidence && one_in(2) ? 1 + below(2) : 0; count > 0; --count) {
      text_ += fmt::format("evidence({}, {}).\n", any_event(), !one_in(3));
    }
    text_ += fmt::format("query(a{}).\n", below(atoms_));
    text_ +=
        fmt::format("#{} {{ {}}}.\n", one_in(3) ? "minimize" : "maximize", elements(!one_in(5)));
    for (int count = below(3); count > 0; --count) {
      const double level = below(12) / 4.0 - 0.5;
      const int sides = below(5);
      text_ += fmt::format("{} {{ {}}} {}.\n", sides < 2 ? fmt::format("{}", level - 1) : "",
                           elements(one_in(2)), sides > 0 ? fmt::format("{}", level + 0.5) : "");
    }
    return (one_in(2) ? fmt::format("{}\n", below(recipe_.decisions + 1)) : "") + text_;
  }

  int below(int count) { return static_cast<int>(random_.below(count)); }
  bool one_in(int count) { return below(count) == 0; }
  double chance() { return one_in(10) ? below(2) : (1 + below(19)) / 20.0; }
  std::string sign() { return recipe_.negation && one_in(4) ? "\\+" : ""; }
  std::string any_event() {
    return atoms_ == atom_count && one_in(6) ? fmt::format("c{}", below(5))
                                             : fmt::format("a{}", below(atoms_));
  }

  std::string literal(int head) {
    const int lower = head / stratum_size * stratum_size;
    const int kind = below(8);
    if (kind < 2 && recipe_.cycles) return fmt::format("a{}", lower + below(stratum_size));
    if (kind < 4 && lower > 0) return fmt::format("{}a{}", sign(), below(lower));
    if (kind < 7 && recipe_.decisions > 0)
      return fmt::format("{}d{}", sign(), below(recipe_.decisions));
    return fmt::format("{}c{}", sign(), below(5));
  }

  void add_rule(int atom) {
    if (coins_left_ > 0 && one_in(3)) {
      --coins_left_;
      const int other = atom / stratum_size * stratum_size + below(stratum_size);
      text_ += one_in(3) ? fmt::format("0.5::a{}; 0.3::", other) : fmt::format("{}::", chance());
    }
    text_ += fmt::format("a{} :- {}", atom, literal(atom));
    for (int more = below(5) / 2; more > 0; --more) text_ += ", " + literal(atom);
    text_ += ".\n";
  }

  std::string elements(bool with_events) {
    const bool signs = one_in(2);
    const int style = below(3);
    const auto weight = [&] {
      const double size = style == 0   ? 1
                          : style == 1 ? (1 + below(30)) / 10.0
                                       : 0.1 + 2 * random_.uniform();
      return signs && one_in(2) ? -size : size;
    };
    std::string text;
    for (int count = with_events ? 1 + below(4) : 0; count > 0; --count) {
      const std::string negation = sign();
      const std::string event = any_event();
      text += fmt::format("{}{} => {}. ", negation, event, weight());
    }
    for (int i = 0; i < decisions_; ++i) {
      if (text.empty() || one_in(with_events ? 4 : 2))
        text += fmt::format("d{} => {}. ", i, weight());
    }
    return text.empty() ? "a0 => 1. " : text;
  }

  Random& random_;
  const ProgramRecipe& recipe_;
  std::string text_;
  int coins_left_ = 4;
  int atoms_ = atom_count;
  int decisions_ = recipe_.decisions;
};

}  // namespace

std::string random_program(Random& random, const ProgramRecipe& recipe) {
  return ProgramWriter(random, recipe).write();
}

std::string random_guarded_program(Random& random, const ProgramRecipe& recipe) {
  return ProgramWriter(random, recipe).write_guarded();
}

}  // namespace oddsmith::oracle
