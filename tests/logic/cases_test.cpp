#include <filesystem>
#include <fstream>
#include <nlohmann/json.hpp>
#include <regex>

#include "logic/programs.hpp"
#include "read/logic/load.hpp"

namespace oddsmith::logic::testing {
namespace {

namespace fs = std::filesystem;

bool can_enumerate(const Model& model) {
  double work =
      std::ldexp(model.formula.size(), static_cast<int>(model.formula.decisions().size()));
  for (const Formula::Variable& variable : model.formula.variables()) work *= variable.count + 1;
  return work < 3e6;
}

Probabilities without_variable_names(const Probabilities& named) {
  const std::regex variable_name(R"(\b(X|V_)\d+)");
  Probabilities result;
  for (const auto& [name, value] : named)
    result[std::regex_replace(name, variable_name, "_")] = value;
  return result;
}

void check_results(const Model& model, const nlohmann::json& expected) {
  if (expected.contains("error")) {
    // Only evaluation can find that evidence is impossible.
    EXPECT_EQ(expected["error"], "InconsistentEvidenceError");
    EXPECT_FALSE(oracle::evaluate(model, {}).possible);
  } else if (expected["task"] == "dt") {
    for (const auto& [name, value] : expected["optimal_strategies"][0].items()) {
      EXPECT_EQ(std::ranges::count(model.decision_names, name), 1) << name;
    }
    EXPECT_EQ(model.decision_names.size(), expected["optimal_strategies"][0].size());
    if (!can_enumerate(model)) return;
    EXPECT_NEAR(oracle::optimum(model).value_or(-1), expected["score"].get<double>(), 1e-9);
  } else if (can_enumerate(model)) {
    expect_near(without_variable_names(probabilities(model)),
                without_variable_names(expected["probabilities"].get<Probabilities>()));
  } else {
    EXPECT_EQ(model.queries.size(), expected["probabilities"].size());
  }
}

TEST(ProbLogCases, GiveTheExpectedResultsAlsoFromTheirGroundText) {
  const fs::path folder = fs::path(ODDSMITH_DATA) / "problog";
  std::ifstream file(folder / "expected.json");
  if (!fs::exists(folder / "cases")) GTEST_SKIP() << "the public data is not in " << folder;
  const nlohmann::json cases = nlohmann::json::parse(file);
  for (const auto& [path, expected] : cases.items()) {
    SCOPED_TRACE(path);
    const Task task = expected["task"] == "dt" ? Task::decide : Task::infer;
    const Source source = read_source((folder / path).string());
    try {
      const Model model = load({&source, 1}, request_for(task), Limits{}).model;
      check_results(model, expected);
      // A program cannot define a builtin, so a query on one comes back under another name.
      if (expected["needs"] == nlohmann::json{"clause/2"}) continue;
      check_results(model_of(ground_text(model), task), expected);
    } catch (const Error& error) {
      EXPECT_EQ(error.kind(), expected.value("error", "")) << error.what();
    }
  }
}

TEST(Benchmarks, GroundToAFormulaLinearInTheirLength) {
  const fs::path folder = fs::path(ODDSMITH_DATA) / "benchmarks";
  if (!fs::exists(folder / "social")) GTEST_SKIP() << "the public data is not in " << folder;
  for (const char* family : {"grids", "social"}) {
    for (const fs::directory_entry& entry : fs::directory_iterator(folder / family)) {
      const Source source = read_source(entry.path().string());
      const Model model = load({&source, 1}, {}, Limits{}).model;
      const auto lines = static_cast<std::size_t>(std::ranges::count(source.text, '\n'));
      EXPECT_LT(model.formula.literal_count(), 16 * lines) << entry.path();
      EXPECT_TRUE(model.budget && model.objective) << entry.path();
    }
  }
}

}  // namespace
}  // namespace oddsmith::logic::testing
