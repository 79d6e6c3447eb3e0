#include <algorithm>
#include <random>
#include <vector>

#include "logic/programs.hpp"

namespace oddsmith::logic::testing {
namespace {

/// A rule as its head and goals. Binary atoms are written `name(A,B)` with one-letter arguments.
using Rule = std::vector<std::string>;
using Rules = std::vector<Rule>;

/// Ways to define p from e, each of which the rewrite must see through.
std::vector<Rules> closures() {
  const Rule base = {"p(X,Y)", "e(X,Y)"};
  const Rule left = {"p(X,Y)", "p(X,Z)", "e(Z,Y)"};
  const Rule right = {"p(X,Y)", "e(X,Z)", "p(Z,Y)"};
  return {
      {base, left},
      {base, right},
      {base, {"p(X,Y)", "p(X,Z)", "p(Z,Y)"}},
      {base, {"p(X,Y)", "e(X,Z), Y \\== Z, p(Z,Y)"}},
      {{"p(X,X)"}, left},
      {{"p(X,X)"}, base, right},
      {{"p(X,X)", "node(X)"}, left},
      {{"p(X,X)", "node(X)"}, right},
      {base, {"p(X,Y)", "e(Y,X)"}, left, {"p(X,Y)", "p(X,Z)", "e(Y,Z)"}},
      {base, {"p(X,Y)", "hop(X,Y)"}, {"hop(X,Y)", "e(X,Z)", "p(Z,Y)"}},
      {{"p(X,Y)", "arc(X,Y)"}, {"arc(X,Y)", "e(X,Y)"}, left},
      {{"p(X,Y)", "e(X,Y) ; p(X,Z), e(Z,Y)"}},
      {{"p(X,Y)", "e(X,Y)", "node(Y)"}, {"p(X,Y)", "p(X,Z)", "node(Y)", "e(Z,Y)"}},
      {{"p(X,Y)", "e(X,Y)", "station(X)"}, left},
      {{"p(X,Y)", "e(Y,X)"}, right},
  };
}

/// Ways to ask about p, with a query for each node.
std::vector<Rules> consumers() {
  const Rule each = {"query(c(X))", "node(X)"};
  return {
      {each, {"c(X)", "station(Y)", "p(X,Y)"}, {"c(X)", "plant(Y)", "p(X,Y)"}},
      {each, {"c(X)", "station(Y)", "p(Y,X)"}, {"c(X)", "plant(Y)", "p(Y,X)"}},
      {each, {"c(X)", "station(Y)", "coin(Y)", "p(X,Y)"}},
      {each, {"c(X)", "p(X,0)"}},
      {each, {"c(X)", "p(0,X)"}, {"c(X)", "p(1,X)"}},
      {each, {"c(X)", "link(X,Y)", "station(Y)"}, {"link(X,Y)", "p(X,Y)"}},
      {each,
       {"c(X)", "one(X)"},
       {"c(X)", "two(X)"},
       {"one(X)", "station(Y)", "p(X,Y)"},
       {"two(X)", "plant(Y)", "p(X,Y)"}},
      {each, {"c(X)", "(station(Y) ; plant(Y))", "p(X,Y)", "node(X)"}},
      {each, {"c(X)", "node(X), node(Y), \\+ plant(Y), p(X,Y)"}},
      {{"query(c(_))"}, {"c(X)", "station(Y)", "p(X,Y)"}},
      {{"query(p(X,0))", "node(X)"}},
      {{"query(p(0,X))", "node(X)"}},
      {{"query(p(0,_))"}},
      {{"query(p(_,0))"}},
  };
}

/// Uses that keep both ends, or give each end its own coin.
std::vector<Rules> other_consumers() {
  const Rule each = {"query(c(X))", "node(X)"};
  return {
      {each, {"0.5::c(X)", "plant(Y)", "p(X,Y)"}},
      {each, {"c(X)", "station(Y), p(X,Y), X \\== Y"}},
      {each, {"c(X)", "p(X,X)"}},
      {each, {"c(X)", "p(X,_)"}},
      {each, {"c(X)", "node(X), \\+ p(X,0)"}},
      {each, {"c(X)", "p(X,0)", "p(1,X)"}},
      {each, {"c(X)", "station(X)"}, {"c(X)", "c(Y)", "p(Y,X)"}},
      {{"query(c)"}, {"c", "station(X)", "p(X,Y)", "plant(Y)"}},
      {{"query(p(X,Y))", "node(X)", "node(Y)"}},
  };
}

void swap_arguments(std::string& text, char name) {
  const std::string start = {name, '('};
  for (std::size_t at = text.find(start); at != std::string::npos; at = text.find(start, at + 1)) {
    const bool whole_name = at == 0 || std::isalpha(text[at - 1]) == 0;
    if (whole_name && text[at + 3] == ',') std::swap(text[at + 2], text[at + 4]);
  }
}

/// The rules with their goals, their order and the arguments of p and e shuffled.
std::string spell(const Rules& closure, const Rules& consumer, std::mt19937& rng) {
  Rules rules = closure;
  rules.insert(rules.end(), consumer.begin(), consumer.end());
  std::ranges::shuffle(rules, rng);
  std::string text = "0.5::coin(_).\n";
  for (Rule& rule : rules) {
    std::shuffle(rule.begin() + 1, rule.end(), rng);
    for (std::size_t i = 0; i < rule.size(); ++i) {
      text.append(i == 0 ? "" : i == 1 ? " :- " : ", ").append(rule[i]);
    }
    text += ".\n";
  }
  for (const char name : {'p', 'e'}) {
    if (rng() % 2 == 0) swap_arguments(text, name);
  }
  return text;
}

std::string fact(const std::string& start, std::size_t node) {
  return start + std::to_string(node) + "). ";
}

std::string edge(std::size_t from, std::size_t to) {
  return fact("0.5::e(" + std::to_string(from) + ",", to);
}

std::string random_graph(std::mt19937& rng) {
  constexpr std::size_t nodes = 4;
  std::string text = fact("plant(", rng() % nodes);
  for (std::size_t i = 0; i < nodes; ++i) text += fact("node(", i);
  for (int i = 0; i < 2; ++i) text += fact("station(", rng() % nodes);
  for (int i = 0; i < 6; ++i) {
    const std::size_t from = rng() % nodes;
    text += edge(from, rng() % nodes);
  }
  return text + "\n";
}

std::string ring(std::size_t nodes) {
  std::string text;
  for (std::size_t i = 0; i < nodes; ++i) {
    text += fact("node(", i) + edge(i, (i + 1) % nodes) + edge((i + 1) % nodes, i);
    text += fact(i % 2 == 0 ? "station(" : "plant(", i);
  }
  return text + "\n";
}

TEST(Rewrite, KeepsEveryProbability) {
  std::vector<Rules> uses = consumers();
  for (const Rules& other : other_consumers()) uses.push_back(other);
  LoadOptions plain;
  plain.optimise = false;
  std::uint32_t seed = 0;
  int compared = 0;
  for (const Rules& closure : closures()) {
    for (const Rules& consumer : uses) {
      for (int round = 0; round < 6; ++round) {
        std::mt19937 rng(++seed);
        std::string text = random_graph(rng);
        text += spell(closure, consumer, rng);
        SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + text);
        // Unplanned, some orders of goals reach a coin before its variable is bound.
        if (error_of(text, {}, plain).starts_with("NonGround")) continue;
        expect_near(probabilities(model_of(text)),
                    probabilities(model_of(text, Task::solve, plain)));
        ++compared;
      }
    }
  }
  EXPECT_GT(compared, 1900);
}

TEST(Rewrite, MakesTheFormulaLinearInTheNetwork) {
  constexpr std::size_t nodes = 100;
  std::uint32_t seed = 0;
  for (const Rules& closure : closures()) {
    for (const Rules& consumer : consumers()) {
      for (int round = 0; round < 3; ++round) {
        std::mt19937 rng(++seed);
        const std::string rules = spell(closure, consumer, rng);
        EXPECT_LT(model_of(ring(nodes) + rules).formula.literal_count(), 30 * nodes) << rules;
      }
    }
  }
}

TEST(Rewrite, SharesOneWalkBetweenKindsOfSource) {
  constexpr std::size_t nodes = 10;
  for (const std::size_t consumer : {0, 1, 6}) {
    for (const std::size_t closure : {0, 1, 2, 3, 9, 10}) {
      std::mt19937 rng(closure);
      const Model model = model_of(ring(nodes) + "0.5::plant(0). 0.5::station(0)." +
                                   spell(closures()[closure], consumers()[consumer], rng));
      std::size_t walked = 0;
      for (NodeId node = 1; node < model.formula.size(); ++node) {
        walked += model.name_of(node).starts_with("aux_reach") ? 1 : 0;
      }
      EXPECT_LE(walked, nodes);
    }
  }
}

TEST(Rewrite, SeesEdgesThatAreComputedOrListed) {
  const std::string rules = R"(
    p(X,Y) :- e(X,Y). p(X,Y) :- p(X,Z), e(Z,Y).
    query(p(X,0)) :- between(1,100,X).)";
  for (const char* edges : {"P::e(X,Y) :- between(1,100,X), Y is X - 1, P is 1 / (X + 1).",
                            "in(X,[X|_]). in(X,[_|T]) :- in(X,T). 0.5::e(X,Y) :- between(1,100,X), "
                            "Z is X - 1, in(Y,[Z])."}) {
    EXPECT_LT(model_of(edges + rules).formula.literal_count(), 1000U) << edges;
  }
}

TEST(Rewrite, LeavesProofsAsWrittenForFindall) {
  expect_infers(R"(
    e(a,b). e(a,c). e(b,d). e(c,d).
    p(X,Y) :- e(X,Y). p(X,Y) :- e(X,Z), p(Z,Y).
    c(X) :- p(X,d).
    q(L) :- findall(X, c(X), L).
    query(q(_)).)",
                {{"q([b, c, a, a])", 1}});
}

TEST(Rewrite, AddsNoErrorFromAnUnreachedEdge) {
  expect_infers(R"(
    w(a,b,2). w(x,y,0).
    P::e(X,Y) :- w(X,Y,W), P is 1/W.
    p(X,Y) :- e(X,Y). p(X,Y) :- p(X,Z), e(Z,Y).
    query(p(a,_)).)",
                {{"p(a,b)", 0.5}});
}

TEST(Rewrite, GivesWayWhereItWouldPassALimit) {
  LoadOptions small;
  small.allowance.steps = 500'000;
  EXPECT_EQ(error_of(R"(
    0.5::e(X,Y) :- between(0,2000,X), Y is X + 1.
    p(X,Y) :- e(X,Y). p(X,Y) :- p(X,Z), e(Z,Y).
    query(p(0,2000)).)",
                     {}, small),
            "no error");
}

TEST(Planning, BindsAVariableBeforeItsCoinIsNeeded) {
  expect_infers("0.2::luck(_). 0.5::m(a). b(X) :- luck(X), m(X). query(b(_)).", {{"b(a)", 0.1}});
}

TEST(Planning, MakesTheOrderOfGoalsIrrelevantToTheWork) {
  LoadOptions tight;
  tight.allowance = {0, 0, 0};  // Leaves only the allowance for each clause.
  const std::string rules = "b(X) :- plant(X). b(X) :- b(Y), e(X,Y). query(b(X)) :- node(X).";
  EXPECT_EQ(error_of(ring(5000) + rules, {}, tight), "no error");
}

}  // namespace
}  // namespace oddsmith::logic::testing
