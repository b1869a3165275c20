#pragma once

#include "snakepit/server/code/recipe.hpp"

// What each built-in language needs in order to take files as their authors hand them in. No line
// of theirs is moved, so that errors point to the right place. These throw BotFault or HostError.
namespace snakepit {

void adapt_python(Recipe& recipe);
void adapt_javascript(Recipe& recipe);
void adapt_c(Recipe& recipe);
void adapt_cpp(Recipe& recipe);
void adapt_java(Recipe& recipe);

}  // namespace snakepit
