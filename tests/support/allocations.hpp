#pragma once

namespace snakepit::test {

// How often this thread has called operator new.
long allocations_so_far();

}  // namespace snakepit::test
