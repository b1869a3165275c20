# Bundles the web client, and compiles the bundle into the library snakepit_web_client.
find_program(SNAKEPIT_NPM npm REQUIRED)

# Build folders share node_modules, so only the first installs it.
set(installed ${CMAKE_CURRENT_BINARY_DIR}/installed.stamp)
add_custom_command(OUTPUT ${installed}
  COMMAND test node_modules/.package-lock.json -nt package-lock.json
    || ${SNAKEPIT_NPM} ci --include=dev --no-audit --no-fund --silent
  COMMAND ${CMAKE_COMMAND} -E touch ${installed}
  DEPENDS package-lock.json
  WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
  COMMENT "Installing the web client's npm packages")

file(GLOB_RECURSE page_sources CONFIGURE_DEPENDS src/* ../protocol/schema/*.json
  ../bots/starters/bot.* ../bots/starters/Bot.java starters/*)
set(bundle ${CMAKE_CURRENT_BINARY_DIR}/web_client_assets.cpp)
add_custom_command(OUTPUT ${bundle}
  COMMAND ${SNAKEPIT_NPM} run --silent bundle -- ${bundle}
  DEPENDS ${installed} ${page_sources} embed/bundle.mjs embed/openapi.mjs tsconfig.json
  WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
  COMMENT "Bundling the web client")

add_library(snakepit_web_client STATIC ${bundle})
target_include_directories(snakepit_web_client PUBLIC embed)
set_target_properties(snakepit_web_client PROPERTIES UNITY_BUILD OFF)
