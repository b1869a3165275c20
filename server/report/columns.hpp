#pragma once

#include <string>
#include <vector>

#include "snakepit/protocol/messages/json.hpp"

// The CSV form of the rows that benches and tournaments write as JSON.
namespace snakepit {

void append_mean_columns(std::vector<std::string>& columns, const char* prefix,
                         std::initializer_list<const char*> names);
void append_reason_columns(std::vector<std::string>& columns);
// A row for each object. A column such as `reasons/wall` reaches into a nested one.
std::string json_rows_as_csv(const Json& rows, const std::vector<std::string>& columns);

}  // namespace snakepit
