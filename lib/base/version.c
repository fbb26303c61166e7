/* The version, and the names of statuses, stop reasons and goals. */
#include <mss.h>

int mss_version_number(void) {
    return MSS_VERSION_NUMBER;
}

const char *mss_version_string(void) {
    return MSS_VERSION_STRING;
}

const char *mss_status_string(mss_status status) {
    static const char *const names[] = {
        [MSS_OK] = "success",
        [MSS_ERROR_ARGUMENT] = "invalid argument",
        [MSS_ERROR_MEMORY] = "out of memory",
        [MSS_ERROR_LIMIT] = "limit exceeded",
        [MSS_ERROR_IO] = "input or output failed",
        [MSS_ERROR_FORMAT] = "malformed file",
        [MSS_ERROR_SHAPE] = "unusable shape",
        [MSS_ERROR_UNSUPPORTED] = "not supported",
        [MSS_ERROR_CANCELLED] = "cancelled",
    };
    return (size_t)status < sizeof names / sizeof *names ? names[status] : "unknown status";
}

const char *mss_stop_string(mss_stop stop) {
    static const char *const names[] = {
        [MSS_STOP_NONE] = "none",           [MSS_STOP_SPHERES] = "spheres",
        [MSS_STOP_DICE] = "dice",           [MSS_STOP_MIN_RADIUS] = "min_radius",
        [MSS_STOP_EXHAUSTED] = "exhausted", [MSS_STOP_MASS] = "mass",
        [MSS_STOP_CONTACT] = "contact",     [MSS_STOP_OUT_OF_REACH] = "out_of_reach",
    };
    return (size_t)stop < sizeof names / sizeof *names ? names[stop] : "unknown";
}

const char *mss_goal_name(mss_goal goal) {
    static const char *const names[] = {"dice",      "volume",   "inertia",  "contact",
                                        "connected", "likeness", "symmetry", "solid_fraction",
                                        "count",     "grading",  "shares"};
    for (size_t bit = 0; bit < sizeof names / sizeof *names; bit++)
        if ((unsigned)goal == 1U << bit)
            return names[bit];
    return NULL;
}
