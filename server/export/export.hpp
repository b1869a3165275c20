#pragma once

#include <optional>

#include "snakepit/protocol/replay/replay.hpp"

namespace snakepit {

// The ticks of a clip. What is left out is chosen so that the clip shows the end.
struct TickRange {
  std::optional<int> from;
  std::optional<int> to;
};

// A kind of file that a match can be passed on as.
struct ExportFormat {
  // Also the ending of the file's name.
  std::string_view name;
  std::string_view content_type;
  std::string (*write)(const Replay&, TickRange);
};

// These throw InputError.
const ExportFormat& find_export_format(std::string_view name);
std::string export_replay(Replay replay, const ExportFormat& format, TickRange range);

// Such as "ada-vs-bob-2026-03-01", without an ending. It is safe in any folder.
std::string file_stem_for(const std::vector<std::string>& players, std::string_view date);

}  // namespace snakepit
