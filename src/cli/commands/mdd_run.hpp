#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string>

#include "cli/session.hpp"
#include "oddsmith/mdd.hpp"
#include "oddsmith/mdd/relation.hpp"

namespace oddsmith::cli {

enum class MddAction : std::uint8_t { build, apply, negate, info, list, sample, dot };

/// What the flags of the `mdd` commands set.
struct MddValues {
  std::string first;
  std::string second;
  std::string operation;
  std::string weights;
  std::string chain;
  mdd::Header header = mdd::Header::guess;
  std::optional<std::size_t> width;
  std::optional<std::uint64_t> count;
  bool distinct = false;

  [[nodiscard]] std::array<std::string, 4> inputs() const {
    return {first, second, weights, chain};
  }
};

/// By the names that `mdd apply` takes.
[[nodiscard]] const std::map<std::string, mdd::Operation>& mdd_operations();

void run_mdd(MddAction action, const MddValues& values, Session& session);

/// Prints the diagram's sizes, as a table or JSON.
void emit_mdd_info(Session& session, const mdd::Relation& relation, const mdd::Context& context);

/// Prints tuples as they come, as CSV or JSON.
class TupleWriter {
 public:
  TupleWriter(Session& session, const std::vector<mdd::Column>& columns, bool header);

  void add(const mdd::Tuple& tuple);
  void finish();

 private:
  Session& session_;
  const std::vector<mdd::Column>& columns_;
  std::vector<std::vector<std::string>> cells_;  // Each column's words, quoted for the output.
  std::string text_;
  bool first_ = true;
};

}  // namespace oddsmith::cli
