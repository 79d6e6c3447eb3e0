// The readers of CBC's and HiGHS's solution files.
#include "methods/reference/mip/solver.hpp"

#include <gtest/gtest.h>

#include <string>

namespace oddsmith::mip {
namespace {

const std::string cbc_listing =
    " - objective value -0.53671429\n"
    "      0 one                    1                       0\n"
    "**       1 x0           1.0000002                  -0.014\n"
    "      3 x2                  0.25                      -0\n";
const std::string cbc_log = "Cbc0005I Partial search - best objective -0.5 (best possible -0.75), ";

std::string highs_file(const std::string& status) {
  return "Model status\n" + status +
         "\n\n# Primal solution values\nFeasible\nObjective -0.53671429\n# Columns 4\none 1\n"
         "x0 1.0000002\nx1 0\nx2 0.25\n# Rows 1\nr0 3\n\n# Dual solution values\nFeasible\n"
         "# Columns 4\none 0\nx0 7\nx1 7\nx2 7\n";
}

TEST(Verdict, HoldsTheOptimumAndThePrimalValues) {
  for (const auto& verdict : {read_cbc("Optimal" + cbc_listing, "", 3),
                              read_cbc("Optimal (within gap tolerance)" + cbc_listing, "", 3),
                              read_highs(highs_file("Optimal"), "", 3)}) {
    EXPECT_EQ(verdict.value().values, (std::vector{1.0000002, 0.0, 0.25}));
    EXPECT_EQ(verdict.value().bound, -0.53671429);
    EXPECT_EQ(verdict.value().stop, Stop::none);
  }
}

TEST(Verdict, HasABoundAfterTheSolversOwnTimeLimitOnly) {
  EXPECT_EQ(read_cbc("Stopped on time" + cbc_listing, cbc_log, 3).value().bound, -0.75);
  EXPECT_FALSE(read_cbc("Stopped on iterations" + cbc_listing, cbc_log, 3).value().bound);
  const Verdict interrupted = read_cbc("Stopped on ctrl-c" + cbc_listing, cbc_log, 3).value();
  EXPECT_EQ(interrupted.stop, Stop::interrupt);
  EXPECT_FALSE(interrupted.bound);
  const std::string relaxed = "Stopped on time (no integer solution - continuous used)";
  EXPECT_FALSE(read_cbc(relaxed + cbc_listing, cbc_log, 3).value().values);

  const std::string late = highs_file("Time limit reached");
  EXPECT_EQ(read_highs(late, "  Dual bound        -0.75\n", 3).value().bound, -0.75);
  EXPECT_FALSE(read_highs(late, "  Dual bound        -inf\n", 3).value().bound);
  EXPECT_EQ(read_highs(highs_file("Memory limit reached"), "", 3).value().stop, Stop::memory);
}

TEST(Verdict, KnowsEachWordForInfeasible) {
  for (const std::string status : {"Infeasible", "Integer infeasible"})
    EXPECT_TRUE(read_cbc(status + cbc_listing, "", 3).value().infeasible);
  for (const std::string status : {"Infeasible", "Primal infeasible or unbounded"})
    EXPECT_TRUE(read_highs(highs_file(status), "", 3).value().infeasible);
}

TEST(Verdict, IsMissingWhereTheSolverFailed) {
  for (const std::string status : {"Stopped on difficulties", "Unbounded", "Status unknown"})
    EXPECT_FALSE(read_cbc(status + cbc_listing, cbc_log, 3)) << status;
  for (const std::string status : {"Solve error", "Unbounded", "Unknown"})
    EXPECT_FALSE(read_highs(highs_file(status), "", 3)) << status;
  EXPECT_FALSE(read_highs("Model status\nOptimal\n\n# Primal solution values\nNone\n", "", 3));
  EXPECT_FALSE(read_cbc("Optimal" + cbc_listing, "", 2));
}

TEST(Verdict, NeverTakesANumberThatIsCutShort) {
  for (const auto& [read, file] : {std::pair(&read_cbc, "Optimal" + cbc_listing),
                                   std::pair(&read_highs, highs_file("Optimal"))}) {
    for (std::size_t size = 0; size < file.size(); ++size) {
      const std::optional<Verdict> verdict = read(file.substr(0, size), "", 3);
      EXPECT_TRUE(!verdict || verdict->bound == -0.53671429) << size;
    }
  }
}

}  // namespace
}  // namespace oddsmith::mip
