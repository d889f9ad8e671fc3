#pragma once

#include "core/system/signals.hpp"
