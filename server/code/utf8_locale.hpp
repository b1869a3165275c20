#pragma once

#include <cerrno>
#include <clocale>

#include "snakepit/server/runtime/host_error.hpp"

namespace snakepit {

// While it lives, the C library takes this thread's text for UTF-8, whatever the host's locale.
class Utf8Locale {
 public:
  Utf8Locale() : own_(newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr)) {
    if (own_ == nullptr) throw host_error("load the locale C.UTF-8", errno);
    before_ = uselocale(own_);
  }
  Utf8Locale(const Utf8Locale&) = delete;
  Utf8Locale& operator=(const Utf8Locale&) = delete;
  ~Utf8Locale() {
    uselocale(before_);
    freelocale(own_);
  }

 private:
  locale_t own_;
  locale_t before_ = nullptr;
};

}  // namespace snakepit
