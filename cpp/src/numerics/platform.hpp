// Every call to the operating system that the standard library does not cover.
#pragma once

#include <cstddef>

namespace tsdep::detail {

// Any of the three may be null. Does nothing on a system without fork.
bool on_fork(void (*before)(), void (*in_parent)(), void (*in_child)()) noexcept;

// Whether the system would grant this much fresh memory. It costs the same at any size.
bool can_map(std::size_t bytes);

// A hint, which only Linux takes. `memory` must start a page.
void advise_huge_pages(void* memory, std::size_t bytes);

// The processors that this thread may run on; at least one.
int usable_cores() noexcept;

}  // namespace tsdep::detail
