#pragma once

#include "cli/session.hpp"
#include "oddsmith/mdd/relation.hpp"

namespace oddsmith::cli {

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
