// Preloaded into a program that links libusb, this gives it a monotonic clock that moves only when slept on.
// Each thread has a clock of its own, so the sockets of a gang do not spend each other's time.

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <chrono>
#include <ctime>

#include <dlfcn.h>
#include <poll.h>
#include <pthread.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

namespace {

using namespace std::chrono_literals;
using std::chrono::nanoseconds;

constexpr nanoseconds epoch = 1000s;
/// Reading the clock costs a little, so that a loop which only watches it comes to an end.
constexpr nanoseconds reading_cost = 20ns;

bool active = false;
/// A new thread starts from the first thread's time, and one that joins another catches up with the latest.
std::atomic<nanoseconds> first_thread_time{epoch};
std::atomic<nanoseconds> latest_time{epoch};
thread_local bool is_first_thread = false;
thread_local nanoseconds thread_time{};

/// Shells and other helpers inherit the preload, and keep real time.
[[gnu::constructor]] void start() {
    active = ::dlsym(RTLD_DEFAULT, "libusb_init") != nullptr;
    is_first_thread = true;
}

nanoseconds advance(nanoseconds by) {
    if (thread_time == 0ns) {
        thread_time = first_thread_time.load();
    }
    thread_time += std::max(by, 0ns);
    if (is_first_thread) {
        first_thread_time = thread_time;
    }
    nanoseconds latest = latest_time.load();
    while (latest < thread_time && !latest_time.compare_exchange_weak(latest, thread_time)) {
    }
    return thread_time;
}

nanoseconds from_timespec(const timespec& time) {
    return std::chrono::seconds(time.tv_sec) + nanoseconds(time.tv_nsec);
}

timespec to_timespec(nanoseconds time) {
    return {.tv_sec = time / 1s, .tv_nsec = (time % 1s).count()};
}

bool is_modelled(clockid_t clock) {
    return active && clock == CLOCK_MONOTONIC;
}

bool has_running_child() {
    const int saved = errno;
    siginfo_t child{};
    const bool running = ::waitid(P_ALL, 0, &child, WEXITED | WNOHANG | WNOWAIT) == 0 && child.si_pid == 0;
    errno = saved;
    return running;
}

void sleep_for(nanoseconds duration) {
    // A child lives in real time, and a deadline for it must not pass in an instant. Whoever waits for one
    // sleeps for a millisecond at least, unlike the stand-in between two packets.
    if (duration >= 1ms && has_running_child()) {
        const timespec request = to_timespec(duration);
        ::syscall(SYS_nanosleep, &request, nullptr);
    }
    advance(duration);
}

template <typename Function>
Function* next(const char* name) {
    return reinterpret_cast<Function*>(::dlsym(RTLD_NEXT, name));
}

}  // namespace

// The C library's own parameter names are reserved ones.
// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)

int clock_gettime(clockid_t clock, timespec* time) noexcept {
    if (!is_modelled(clock)) {
        return static_cast<int>(::syscall(SYS_clock_gettime, clock, time));
    }
    *time = to_timespec(advance(reading_cost));
    return 0;
}

int clock_nanosleep(clockid_t clock, int flags, const timespec* request, timespec* remaining) {
    const bool absolute = (flags & TIMER_ABSTIME) != 0;
    if (!active || (absolute && !is_modelled(clock))) {
        return ::syscall(SYS_clock_nanosleep, clock, flags, request, remaining) == 0 ? 0 : errno;
    }
    sleep_for(from_timespec(*request) - (absolute ? advance(0ns) : 0ns));
    return 0;
}

int nanosleep(const timespec* request, timespec* remaining) {
    return clock_nanosleep(CLOCK_MONOTONIC, 0, request, remaining) == 0 ? 0 : -1;
}

// A wait for a file or another thread is real, and is charged to the clock if it runs out.

int poll(pollfd* files, nfds_t count, int timeout_ms) {
    const int ready = next<int(pollfd*, nfds_t, int)>("poll")(files, count, timeout_ms);
    if (ready == 0) {
        advance(std::chrono::milliseconds(timeout_ms));
    }
    return ready;
}

int pthread_cond_clockwait(pthread_cond_t* condition, pthread_mutex_t* mutex, clockid_t clock,
                           const timespec* deadline) {
    auto* const wait =
        next<int(pthread_cond_t*, pthread_mutex_t*, clockid_t, const timespec*)>("pthread_cond_clockwait");
    if (!is_modelled(clock)) {
        return wait(condition, mutex, clock, deadline);
    }
    const nanoseconds duration = std::clamp<nanoseconds>(from_timespec(*deadline) - advance(0ns), 0ns, 24h);
    timespec real{};
    ::syscall(SYS_clock_gettime, clock, &real);
    real = to_timespec(from_timespec(real) + duration);
    const int result = wait(condition, mutex, clock, &real);
    if (result == ETIMEDOUT) {
        advance(duration);
    }
    return result;
}

int pthread_join(pthread_t thread, void** value) {
    const int result = next<int(pthread_t, void**)>("pthread_join")(thread, value);
    advance(latest_time.load() - advance(0ns));
    return result;
}

// NOLINTEND(readability-inconsistent-declaration-parameter-name)
