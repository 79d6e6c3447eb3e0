#include "cli/commands/mdd_run.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "read/table/writer.hpp"

namespace oddsmith::cli {
namespace {

using Json = nlohmann::ordered_json;

std::string dump(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::vector<std::string> names_of(const std::vector<mdd::Column>& columns) {
  std::vector<std::string> names;
  names.reserve(columns.size());
  for (const mdd::Column& column : columns) {
    names.push_back(column.name.empty() ? fmt::format("x{}", names.size() + 1) : column.name);
  }
  return names;
}

std::string csv_cell(const std::string& word) {
  std::string cell;
  table::append_cell(cell, word);
  return cell;
}

}  // namespace

void emit_mdd_info(Session& session, const mdd::Relation& relation, const mdd::Context& context) {
  const mdd::Mdd& diagram = relation.mdd;
  const std::string tuples = mdd::count(diagram, context);
  if (!session.json) {
    session.emit(fmt::format(
        "Variables  {}\nNodes      {}\nArcs       {}\nWidth      {}\nTuples     {}\n",
        diagram.arity(), diagram.node_count(), diagram.arc_count(), diagram.width(), tuples));
    return;
  }
  session.emit(dump({{"variables", diagram.arity()},
                     {"columns", names_of(relation.columns)},
                     {"nodes", diagram.node_count()},
                     {"arcs", diagram.arc_count()},
                     {"width", diagram.width()},
                     {"deterministic", diagram.deterministic()},
                     {"tuples", tuples}}) +
               "\n");
}

TupleWriter::TupleWriter(Session& session, const std::vector<mdd::Column>& columns, bool header)
    : session_(session), columns_(columns) {
  for (const mdd::Column& column : columns) {
    std::vector<std::string>& cells = cells_.emplace_back();
    for (const std::string& word : column.words) {
      cells.push_back(session.json ? dump(word) : csv_cell(word));
    }
  }
  if (session.json) {
    text_ = R"({"columns":)" + dump(names_of(columns)) + R"(,"rows":[)";
  } else if (header) {
    table::append_row(text_, names_of(columns));
  }
}

void TupleWriter::add(const mdd::Tuple& tuple) {
  if (session_.json) text_ += std::exchange(first_, false) ? "[" : ",[";
  for (std::size_t at = 0; at < columns_.size(); ++at) {
    if (at > 0) text_ += ',';
    text_ +=
        cells_[at].empty() ? fmt::format_int(tuple[at]).c_str() : cells_[at][tuple[at]].c_str();
  }
  text_ += session_.json ? ']' : '\n';
  // JSON is held back, so that a limit leaves one whole document: the error.
  if (!session_.json && text_.size() > 1U << 16U) session_.emit(std::exchange(text_, ""));
}

void TupleWriter::finish() {
  if (session_.json) text_ += "]}\n";
  session_.emit(std::move(text_));
}

}  // namespace oddsmith::cli
