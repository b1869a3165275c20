// Boost.JSON is built from its headers, so a bot needs no further package. It has an object file to
// itself, which the linker leaves out if the bot brings its own copy.
#include <boost/json/src.hpp>
