// Cleaning: taking out of one series all that the calendar, its own past and given series predict.
// Independent series stay independent under anything that is done to each alone.
#pragma once

#include "tsdep/core.hpp"

namespace tsdep {

struct Season {
  Season(double rows = 0, std::vector<int> labels = {}) : period(rows), phases(std::move(labels)) {}

  double period;  // in rows; it need not be whole
  // Each row's place in the cycle, from 0, where the rows do not keep step with it: the weekday of
  // trading days, say. Empty if they do.
  std::vector<int> phases;
};

struct Seasons {
  static Seasons none() { return {false, {}, {}}; }
  static Seasons of(std::vector<Season> periods) { return {false, std::move(periods), {}}; }

  bool search = true;              // whether to look for periods in the data
  std::vector<Season> known;       // to take out without asking
  std::vector<Season> candidates;  // that the calendar suggests, and that need less evidence
};

// Further series whose present and past are allowed for. They have the length of the others.
struct Given {
  std::vector<View> series;
  std::vector<std::string> names;  // for messages; "given 0", ... if empty
};

struct CleanOptions {
  Seasons seasons;
  Given given;
  bool mask_missing =
      false;               // NaN keeps its place in time and adds nothing; otherwise it is refused
  std::string name = "x";  // for messages
};

// What was done to a series.
struct Cleaning {
  bool logarithm = false;
  bool differenced = false;
  bool detrended = false;                    // by a straight line
  bool rescaled = false;                     // divided by its recent size
  std::vector<double> periods;               // in rows, ascending
  std::vector<std::size_t> level_breaks;     // the first row of each new level
  std::vector<std::size_t> variance_breaks;  // the same for the size of the surprises
  std::size_t still_rows = 0;                // left out, as closed or carried forward
};

struct Cleaned : Cleaning {
  // The surprises, as normal scores with variance 1. They are NaN where the series is missing, and
  // 0 where it stands still or has too short a past to be predicted.
  std::vector<double> shocks;
};

Cleaned clean(View x, const CleanOptions& options = {});

}  // namespace tsdep
