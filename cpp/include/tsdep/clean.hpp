/// \file
/// Cleaning: taking out of one series all that the calendar, its own past and given series predict.
/// Independent series stay independent under anything that is done to each alone.
#pragma once

#include "tsdep/core.hpp"

namespace tsdep {

/// One seasonal cycle.
struct Season {
  /// From its period and its phases. A number converts to this.
  Season(double rows = 0, std::vector<int> labels = {}) : period(rows), phases(std::move(labels)) {}

  double period;  ///< In rows; it need not be whole.
  /// Each row's place in the cycle, from 0, where the rows do not keep step with it: the weekday of
  /// trading days, say. Empty if they do.
  std::vector<int> phases;
};

/// Which seasons to take out. By default they are searched for.
struct Seasons {
  /// No season.
  static Seasons none() { return {false, {}, {}}; }
  /// These seasons, and no others.
  static Seasons of(std::vector<Season> periods) { return {false, std::move(periods), {}}; }

  bool search = true;              ///< Whether to look for periods in the data.
  std::vector<Season> known;       ///< To take out without asking.
  std::vector<Season> candidates;  ///< Those that the calendar suggests, which need less evidence.
};

/// Further series whose present and past are allowed for.
struct Given {
  std::vector<View> series;        ///< Up to 50, with the length of the others.
  std::vector<std::string> names;  ///< For messages; "given 0", ... if empty.
};

/// The options of clean().
struct CleanOptions {
  Seasons seasons;            ///< The seasons to take out; by default they are searched for.
  Given given;                ///< Series to allow for.
  bool mask_missing = false;  ///< Whether NaN keeps its place in time; otherwise it is refused.
  std::string name = "x";     ///< The name of the series, for messages.
};

/// What was done to a series.
struct Cleaning {
  bool logarithm = false;                    ///< Whether logarithms were taken.
  bool differenced = false;                  ///< Whether it was differenced.
  bool detrended = false;                    ///< Whether a straight line was taken out.
  bool rescaled = false;                     ///< Whether it was divided by its recent size.
  std::vector<double> periods;               ///< The seasons, in rows, ascending.
  std::vector<std::size_t> level_breaks;     ///< The first row of each new level.
  std::vector<std::size_t> variance_breaks;  ///< The same for the size of the surprises.
  std::size_t still_rows = 0;                ///< The rows left out as closed or carried forward.
};

/// The result of clean().
struct Cleaned : Cleaning {
  /// The surprises, as normal scores with variance 1. They are NaN where the series is missing, and
  /// 0 where it stands still or has too short a past to be predicted.
  std::vector<double> shocks;
};

/// Finds the surprises in a series of at least 20 values.
Cleaned clean(View x, const CleanOptions& options = {});

}  // namespace tsdep
