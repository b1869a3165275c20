#include "snakepit/server/process/environment.hpp"

#include <algorithm>
#include <array>
#include <map>

#include <fmt/format.h>
#include <unistd.h>

namespace snakepit {
namespace {

bool is_passed_on(std::string_view variable) {
  // clang-format off
  constexpr std::array beginnings{
      "PATH=", "HOME=", "USER=", "LANG=", "LC_", "TZ=", "TMPDIR=", "XDG_RUNTIME_DIR=", "BOT_",
      "LD_LIBRARY_PATH=", "PYTHON", "PYENV_", "VIRTUAL_ENV=", "CONDA_PREFIX=", "NODE_PATH=",
      "NODE_OPTIONS=", "JAVA_HOME=", "CLASSPATH=", "JAVA_TOOL_OPTIONS=", "JDK_JAVA_OPTIONS=",
      "_JAVA_OPTIONS=", "DOTNET_", "GOMAXPROCS=", "GOMEMLIMIT=", "GOGC=", "RUST_BACKTRACE=",
      "GEM_HOME=", "GEM_PATH=", "RUBYLIB=", "PERL5LIB=", "LUA_PATH", "LUA_CPATH", "R_LIBS",
      "JULIA_DEPOT_PATH=", "JULIA_NUM_THREADS=", "OMP_", "OPENBLAS_", "MKL_", "RAYON_NUM_THREADS=",
      "CUDA_VISIBLE_DEVICES="};
  // clang-format on
  return std::ranges::any_of(beginnings,
                             [&](auto beginning) { return variable.starts_with(beginning); });
}

std::vector<std::string> with_memory_limit(std::map<std::string, std::string> values,
                                           int memory_mb) {
  // The rest is for stacks, code and the collector's own tables.
  constexpr int heap_percent = 65;
  const long heap_mb = std::max(1L, 1L * memory_mb * heap_percent / 100);
  // The host's own options come last, and so win.
  values["JAVA_TOOL_OPTIONS"].insert(
      0, fmt::format("-XX:MaxRAM={}m -XX:MaxRAMPercentage={} ", memory_mb, heap_percent));
  values["NODE_OPTIONS"].insert(0, fmt::format("--max-old-space-size={} ", heap_mb));
  values.try_emplace("DOTNET_GCHeapHardLimit", fmt::format("{:#x}", heap_mb << 20));
  values.try_emplace("GOMEMLIMIT", fmt::format("{}MiB", heap_mb));
  // numpy would otherwise take a thread and a large buffer for each core of the host.
  values.try_emplace("OMP_NUM_THREADS", "1");

  std::vector<std::string> variables;
  variables.reserve(values.size());
  for (const auto& [name, value] : values) variables.push_back(fmt::format("{}={}", name, value));
  return variables;
}

}  // namespace

std::vector<std::string> bot_environment(int memory_mb) {
  std::map<std::string, std::string> values;
  for (char** next = environ; *next != nullptr; ++next) {
    const std::string variable = *next;
    const auto sign = variable.find('=');
    if (is_passed_on(variable)) values[variable.substr(0, sign)] = variable.substr(sign + 1);
  }
  return with_memory_limit(std::move(values), memory_mb);
}

std::vector<std::string> sandbox_environment(int memory_mb) {
  return with_memory_limit({{"PATH", "/usr/local/bin:/usr/bin:/bin"}, {"LANG", "C.UTF-8"}},
                           memory_mb);
}

std::vector<char*> as_pointers(std::vector<std::string>& words) {
  std::vector<char*> pointers(words.size() + 1);
  std::ranges::transform(words, pointers.begin(), [](std::string& word) { return word.data(); });
  return pointers;
}

}  // namespace snakepit
