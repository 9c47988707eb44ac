// Taking and releasing the GIL in a way that survives the interpreter's exit.
//
// Python ends a daemon thread that asks for the GIL during its exit by unwinding the thread's
// stack, which aborts the process at the first noexcept frame or OpenMP region. Here such a thread
// sleeps until the process is gone, as it does in Python 3.14.
#pragma once

#include <pybind11/pybind11.h>

#include <chrono>
#include <thread>

namespace tsdep::bindings {

[[noreturn]] inline void sleep_until_exit() {
  for (;;) std::this_thread::sleep_for(std::chrono::hours(1));
}

// `call` must throw nothing, so that any unwinding is the end of the thread.
template <class Call>
void outlast_exit(const Call& call) {
  struct Guard {
    bool returned = false;
    ~Guard() {
      if (!returned) sleep_until_exit();
    }
  } guard;
  call();
  guard.returned = true;
}

class ReleasedGil {
 public:
  ReleasedGil() : state_(PyEval_SaveThread()) {}
  ~ReleasedGil() {
    outlast_exit([this] { PyEval_RestoreThread(state_); });
  }
  ReleasedGil(const ReleasedGil&) = delete;
  ReleasedGil& operator=(const ReleasedGil&) = delete;

 private:
  PyThreadState* state_;
};

// For any thread, whether or not it holds the GIL already.
class HeldGil {
 public:
  HeldGil() {
    if (Py_IsInitialized() == 0 && PyGILState_GetThisThreadState() == nullptr) sleep_until_exit();
    outlast_exit([this] { state_ = PyGILState_Ensure(); });
  }
  ~HeldGil() { PyGILState_Release(state_); }
  HeldGil(const HeldGil&) = delete;
  HeldGil& operator=(const HeldGil&) = delete;

 private:
  PyGILState_STATE state_ = PyGILState_UNLOCKED;
};

// Python code gives up the GIL now and then, so its thread may be ended in the middle of it.
inline pybind11::object call_python(pybind11::handle function, const pybind11::tuple& arguments) {
  PyObject* returned = nullptr;
  outlast_exit([&] { returned = PyObject_CallObject(function.ptr(), arguments.ptr()); });
  if (returned == nullptr) throw pybind11::error_already_set();
  return pybind11::reinterpret_steal<pybind11::object>(returned);
}

}  // namespace tsdep::bindings
