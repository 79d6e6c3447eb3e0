// Which groups of people often post the same story, and together reach at least 2.5 people?
#include <iostream>
#include <oddsmith/itemsets.hpp>

constexpr const char* network = R"(
person(ann). person(bob). person(cyd). person(dee).
0.5::tells(ann, bob). 0.5::tells(bob, cyd). 0.4::tells(cyd, dee). 0.3::tells(dee, ann).
?::posts(P) :- person(P).
hears(P) :- posts(P).
hears(P) :- hears(Q), tells(Q, P).
2.5 { hears(P) => 1 :- person(P). }.
)";

int main() try {
  const std::vector<std::vector<std::string>> stories{
      {"posts(ann)", "posts(bob)", "posts(cyd)"},
      {"posts(ann)", "posts(cyd)"},
      {"posts(bob)", "posts(dee)"},
      {"posts(ann)", "posts(bob)", "posts(dee)"},
  };
  const oddsmith::Result result = oddsmith::frequent_strategies({"network", network}, stories, 2);
  if (!result.solutions) return 1;
  for (const std::vector<std::string>& group : *result.solutions) {
    for (const std::string& atom : group) std::cout << atom << ' ';
    std::cout << '\n';
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
