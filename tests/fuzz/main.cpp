// libFuzzer's way in. SNAKEPIT_FUZZ names the target.
#include <cstdint>
#include <cstdlib>

#include "fuzz/targets.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace snakepit::test;
  static const char* const name = std::getenv("SNAKEPIT_FUZZ");
  static const FuzzTarget target = fuzz_targets().at(name == nullptr ? "message" : name);
  feed(target, {reinterpret_cast<const char*>(data), size});
  return 0;
}
