// Published programs against their published results. The data is not part of the repository.
#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <nlohmann/json.hpp>
#include <regex>
#include <sstream>

#include "api/helpers.hpp"
#include "api/tasks.hpp"
#include "support/random.hpp"

namespace oddsmith::testing {
namespace {

class Published : public ::testing::Test {
 protected:
  void SetUp() override {
    if (!std::filesystem::exists(path("benchmarks/social")))
      GTEST_SKIP() << "the public data is not in " << ODDSMITH_DATA;
  }
  static std::string path(const std::string& name) { return ODDSMITH_DATA "/" + name; }

  struct Benchmark {
    std::string file;
    Options options;
    double value = 0;
  };

  /// Those with a known optimum whose search meets no boundary of more than `widest` nodes.
  static std::vector<Benchmark> benchmarks(int widest) {
    std::ifstream table(path("benchmarks/expected.tsv"));
    std::vector<Benchmark> rows;
    for (std::string line; std::getline(table, line);) {
      Benchmark row;
      std::int64_t budget = 0;
      std::string status;
      int width = 0;
      const bool whole =
          !(std::istringstream(line) >> row.file >> budget >> status >> row.value >> width).fail();
      row.options.budget = budget;
      if (whole && status == "optimal" && width <= widest) rows.push_back(row);
    }
    return rows;
  }
};

TEST_F(Published, BenchmarksAreProvedWithTheListedValue) {
  const std::vector<Benchmark> rows = benchmarks(5);
  EXPECT_EQ(rows.size(), 505);
  for (const Benchmark& row : rows) {
    SCOPED_TRACE(row.file);
    const Source source = read_source(path("benchmarks/" + row.file));
    const Result result = solve(source, row.options);
    EXPECT_EQ(result.status, Status::optimal);
    EXPECT_NEAR(result.objective.value_or(NAN), row.value, 1e-9 * row.value);
    const Source plan{"plan", fmt::format("{}", fmt::join(result.strategy, "\n"))};
    const Result again = evaluate(source, plan, row.options);
    EXPECT_EQ(again.status, Status::feasible);
    EXPECT_NEAR(again.objective.value_or(NAN), row.value, 1e-9 * row.value);
  }
}

/// The same program with other names, orders of clauses, literals and arguments, and recursion.
std::string respelled(std::string text, Random& random) {
  const auto replace = [&](const std::string& pattern, const std::string& by) {
    text = std::regex_replace(text, std::regex(pattern), by);
  };
  replace(R"(^\d+\n)", "");
  if (random.below(2) == 0)
    replace(R"(connection\(X, Z\), power_line\(Z, Y\))", "power_line(X, Z), connection(Z, Y)");
  for (const std::string name : {"connection", "power_line", "trusts"}) {
    if (random.below(2) == 0) replace(name + R"(\(([^,()]+),([^,()]+)\))", name + "($2,$1)");
  }
  if (random.below(2) == 0) replace(R"(:- (\w+\([^()]*\)), (\w+\([^()]*\))\.)", ":- $2, $1.");
  replace(R"(\b(?!query)([a-z]\w*)\()", "x_$1_y(");
  std::vector<std::string> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) {
    lines.push_back(line);
    std::swap(lines.back(), lines[random.below(lines.size())]);
  }
  return fmt::format("{}\n", fmt::join(lines, "\n"));
}

TEST_F(Published, BenchmarksInOtherWordsAreStillNetworks) {
  Random random(1);
  for (const Benchmark& row : benchmarks(3)) {
    if (row.file.starts_with("social/") && random.below(10) != 0) continue;
    const Source original = read_source(path("benchmarks/" + row.file));
    const Source other = program(respelled(original.text, random));
    SCOPED_TRACE(other.text);
    const Result result = solve(other, row.options);
    EXPECT_NEAR(result.objective.value_or(NAN), row.value, 1e-9 * row.value);
    EXPECT_EQ(result.stats.diagram, "network");
    EXPECT_LT(result.stats.products, 4 * solve(original, row.options).stats.products);
    if (HasFailure()) return;
  }
}

TEST_F(Published, FokkingasProgramLoadsAsPrinted) {
  std::ifstream paper(path("papers/004_7905a1e0db9e87bc.txt"));
  if (!paper) GTEST_SKIP() << "the text of the thesis has no public source in git";
  std::string line;
  while (std::getline(paper, line) && !line.starts_with("1 person(a).")) continue;
  std::string text;
  for (; !line.empty(); std::getline(paper, line)) text += line.substr(line.find(' ')) + "\n";
  const Result seeded = evaluate(program(text), {"plan", "marketed(a)"});
  EXPECT_NEAR(chance_of(seeded.queries, "buys(d)"), 0.2424, 1e-12);
  EXPECT_EQ(solve(program(text)).strategy, std::vector<std::string>{"marketed(d)"});
}

std::string without_variables(const std::string& atom) {
  static const std::regex variable(R"(\b[A-Z_]\w*)");
  return std::regex_replace(atom, variable, "_");
}

/// Empty if the case gives what ProbLog gives.
std::string difference(const Source& source, const nlohmann::json& wanted) {
  if (wanted["task"] == "dt") {
    const Decided decided = decide({&source, 1}, {});
    nlohmann::json strategy = nlohmann::json::object();
    for (const std::string& atom : decided.decisions)
      strategy[atom] = std::ranges::count(decided.result.strategy, atom);
    const bool listed = std::ranges::count(wanted["optimal_strategies"], strategy) > 0;
    const double error = decided.result.objective.value_or(NAN) - wanted["score"].get<double>();
    return listed && std::abs(error) < 1e-9 ? "" : "the strategy " + strategy.dump();
  }
  std::multimap<std::string, double> found;
  const auto key = [&](const std::string& atom) {
    return wanted.contains("keys_have_variables") ? without_variables(atom) : atom;
  };
  for (const QueryResult& query : infer({&source, 1}))
    found.emplace(key(query.atom), query.probability);
  if (wanted.contains("error")) return "no error";
  for (const auto& item : wanted["probabilities"].items()) {
    const auto match = std::ranges::find_if(found, [&](const auto& each) {
      return each.first == key(item.key()) &&
             std::abs(each.second - item.value().get<double>()) < 1e-9;
    });
    if (match == found.end()) return "another result for " + item.key();
    found.erase(match);
  }
  return found.empty() ? "" : "the extra query " + found.begin()->first;
}

TEST_F(Published, ProbLogCasesGiveProbLogsResults) {
  const nlohmann::json cases = nlohmann::json::parse(std::ifstream(path("problog/expected.json")));
  std::map<std::string, int> passed;
  for (const auto& item : cases.items()) {
    const nlohmann::json& wanted = item.value();
    std::string fault;
    try {
      fault = difference(read_source(path("problog/" + item.key())), wanted);
    } catch (const Error& error) {
      if (error.kind() == "UnsupportedFeature" && wanted["tier"] == "extended") continue;
      if (error.kind() != wanted.value("error", "")) fault = error.kind() + ": " + error.what();
    }
    EXPECT_EQ(fault, "") << item.key();
    passed[wanted["tier"]] += fault.empty() ? 1 : 0;
  }
  EXPECT_EQ(passed["core"], 95);
  EXPECT_GE(passed["extended"], 16);
}

}  // namespace
}  // namespace oddsmith::testing
