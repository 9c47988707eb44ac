// The whole library.
#pragma once

#include "tsdep/cointegration.hpp"
#include "tsdep/core.hpp"
#include "tsdep/cross_correlation.hpp"
#include "tsdep/fdel.hpp"
#include "tsdep/fractional.hpp"
#include "tsdep/hermite.hpp"
#include "tsdep/independence.hpp"
#include "tsdep/kernel.hpp"
#include "tsdep/local_whittle.hpp"
#include "tsdep/model.hpp"
#include "tsdep/nbls.hpp"
#include "tsdep/runtime.hpp"
#include "tsdep/simulate.hpp"
#include "tsdep/spectrum.hpp"
#include "tsdep/volatility.hpp"
#include "tsdep/whittle.hpp"
