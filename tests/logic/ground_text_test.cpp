#include "read/logic/load.hpp"

#include <algorithm>
#include <array>
#include <random>

#include "logic/programs.hpp"
#include "oracle/seeds.hpp"

namespace oddsmith::logic::testing {
namespace {

/// Expects equal names, and equal numbers under every strategy.
void expect_same(const Model& first, const Model& second) {
  ASSERT_TRUE(std::ranges::is_permutation(first.decision_names, second.decision_names));
  const std::size_t count = first.decision_names.size();
  for (std::uint32_t bits = 0; bits < 1U << count; ++bits) {
    Strategy ours(count);
    Strategy theirs(count);
    for (std::size_t i = 0; i < count; ++i) {
      const auto match = std::ranges::find(second.decision_names, first.decision_names[i]);
      theirs[match - second.decision_names.begin()] = ours[i] = bits >> i & 1U;
    }
    EXPECT_EQ(oracle::evaluate(first, ours).feasible, oracle::evaluate(second, theirs).feasible);
    EXPECT_NEAR(oracle::evaluate(first, ours).objective, oracle::evaluate(second, theirs).objective,
                1e-9);
    expect_near(probabilities(second, theirs), probabilities(first, ours));
  }
  EXPECT_EQ(first.minimize, second.minimize);
  EXPECT_EQ(first.budget, second.budget);
}

void expect_round_trip(const std::string& text) {
  const Model model = model_of(text);
  const std::string ground = ground_text(model);
  SCOPED_TRACE(text + "\nbecame\n" + ground);
  expect_same(model, model_of(ground));
}

/// Predicates p0 to p3 over two constants, with recursion, and negation only of lower numbers.
std::string random_program(std::mt19937& rng) {
  const auto pick = [&](const auto& options) {
    return std::string(options[rng() % options.size()]);
  };
  const auto atom = [&](std::uint32_t below) {
    std::string text = {'p', static_cast<char>('0' + rng() % below)};
    return text + pick(std::array{"(X)", "(X)", "(Y)", "(a)"});
  };
  std::string text = pick(std::array{"", "1\n"});
  text += "n(a). n('B'). 0.5::e(a,'B'); 0.25::e('B',a). ?::d(X) :- e(X,_). p0(X) :- d(X).\n";
  text += pick(std::array{"0.5::p1(a).", "?::p1(a); ?::p1('B').", "?::p1(a); ?::z :- p0(a)."});
  text += " p2('B') :- p1(a). p3(X) :- p2(X).\n";
  for (int i = 0; i < 4; ++i) {
    const std::uint32_t head = 1 + rng() % 3;
    text += pick(std::array{"p", "p", "0.25::p"});
    text += std::to_string(head) + "(X) :- e(X,Y), " + atom(head + 1);
    if (rng() % 2 == 0) text += ", \\+ " + atom(head);
    text += ".\n";
  }
  text += "query(p3(X)) :- n(X). query(\\+p2(a)).\n";
  text += pick(std::array{"", "evidence(p2(a), false).", "utility(p1(a), 2). utility(d(a), -0.5).",
                          "#minimize { p2(X) => -1.5 :- n(X). }",
                          "0.25 { p1(a) => 1. d(a) => 1. } 1."});
  return text;
}

TEST(GroundText, KeepsTheUsersNames) {
  EXPECT_EQ(ground_text(model_of("2\nn('a'). ?::d(X) :- n(X). 0.4::e(X) :- d(X). query(e(_)).")),
            "2\n?::d('a').\n0.4::e('a') :- d('a').\nquery(e('a')).\n");
}

TEST(GroundText, ReadsBackWithTheSameNumbers) {
  expect_round_trip("a. b :- fail. 1e-400::c. query(a). query(b). query(\\+c). query(c).");
  expect_round_trip("0.5::aux_1. 0.5::x. q :- aux_1, (x ; \\+ aux_1). query(q). query(aux_1).");
  expect_round_trip("0.5::c. ?::a; ?::b :- c. ?::a. utility(a,1). utility(b,3).");
  expect_round_trip(
      "0.5::p(1). 0.5::p(2). q(L) :- findall(X,p(X),L). query(q(_)). query(q([_,_,_])).");
  for (std::uint32_t seed = 0; seed < oddsmith::testing::seeds(300); ++seed) {
    std::mt19937 rng(seed);
    expect_round_trip(random_program(rng));
  }
}

}  // namespace
}  // namespace oddsmith::logic::testing
