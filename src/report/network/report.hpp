#pragma once

#include <string>

#include "api/network.hpp"
#include "report/text.hpp"

namespace oddsmith::report {

[[nodiscard]] std::string network_table(const NetworkResult& result, NetworkTask task);
/// One line, with its line end.
[[nodiscard]] std::string network_json(const NetworkResult& result, NetworkTask task);
/// The plan, which `--strategy` reads back, or the sets that were mined. With neither, it is
/// the header alone.
[[nodiscard]] std::string network_csv(const NetworkResult& result, char separator = ',');
/// The plan, with a feature for each choice.
[[nodiscard]] std::string network_geojson(const NetworkResult& result);
/// What someone who opens that should know.
[[nodiscard]] std::vector<std::string> geojson_notes(const NetworkResult& result);

[[nodiscard]] Rows network_summary(const NetworkResult& result, NetworkTask task);
[[nodiscard]] Rows requirement_rows(const NetworkResult& result);
/// The first row is the header.
[[nodiscard]] Rows plan_rows(const NetworkResult& result);
[[nodiscard]] std::string pick_text(const Pick& pick);
[[nodiscard]] std::string worth_text(const Worth& worth);

[[nodiscard]] std::string network_html(const NetworkResult& result, NetworkTask task,
                                       const Picture& picture);

}  // namespace oddsmith::report
