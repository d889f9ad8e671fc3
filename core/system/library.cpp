#include "core/system/library.hpp"

#include <stdexcept>

#include <dlfcn.h>

namespace epd {
namespace {

void* loaded(void* result) {
    if (result == nullptr) {
        throw std::runtime_error(::dlerror());
    }
    return result;
}

}  // namespace

Library::Library(const char* file_name) : handle_(loaded(::dlopen(file_name, RTLD_NOW))) {}

void* Library::symbol(const char* name) const {
    return loaded(::dlsym(handle_, name));
}

}  // namespace epd
