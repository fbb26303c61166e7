/* The library as a guest in another's process. */
#include "base/cgroup.h"
#include "generate/targets.h"

#include <pthread.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

static bool makes_a_clump(const mss_grid *target) {
    mss_clump *clump;
    const mss_status status =
        mss_clump_from_grid(test_context, target, OPTIONS(.max_spheres = 30, .refine = 1), &clump);
    mss_clump_free(clump);
    return status == MSS_OK;
}

/* In the second turn the child may start no thread. That limit does not bind root. */
START_TEST(threaded_calls_work_after_fork_and_without_threads) {
    mss_grid *target = grain_target(1, 30, false);
    assert_ok(mss_context_set_threads(test_context, 3));
    ck_assert(makes_a_clump(target));
    const pid_t child = fork();
    if (child == 0) {
        const uid_t nobody = 65534;
        if (_i && (setrlimit(RLIMIT_NPROC, &(struct rlimit){0, 0}) != 0 ||
                   (getuid() == 0 && setuid(nobody) != 0)))
            (void)fputs("threads could not be forbidden\n", stderr);
        _exit(!makes_a_clump(target));
    }
    int status;
    ck_assert(waitpid(child, &status, 0) == child && WIFEXITED(status) && WEXITSTATUS(status) == 0);
    mss_grid_free(target);
}

static int note_thread(void *caller, const char *phase, double fraction) {
    (void)phase, (void)fraction;
    return !pthread_equal(*(pthread_t *)caller, pthread_self());
}

START_TEST(progress_is_told_on_the_calling_thread) {
    pthread_t caller = pthread_self();
    assert_ok(mss_context_set_threads(test_context, 4));
    mss_context_set_progress(test_context, note_thread, &caller);
    mss_grid *target = grain_target(1, 60, false);
    ck_assert(makes_a_clump(target));
    mss_grid_free(target);
}

START_TEST(all_cores_respect_the_openmp_setting) {
    setenv("OMP_NUM_THREADS", "1", 1);
    assert_ok(mss_context_set_threads(test_context, 0));
    ck_assert_int_eq(mss_context_threads(test_context), 1);
}

static void put(const char *name, const char *text) {
    char path[1024];
    snprintf(path, sizeof path, "%s", scratch_path(name));
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(path, 0700);
        *slash = '/';
    }
    assert_ok(mss_file_replace(test_context, path, text, strlen(text)));
}

START_TEST(the_tightest_quota_above_the_process_counts) {
    ck_assert(isinf(mss_cgroup_cores(scratch_path("."))));
    put("proc/self/cgroup",
        _i ? "0::/job/step\n" : "4:cpu,cpuacct:/job/step\n3:memory:/job/step\n");
    put("sys/fs/cgroup/job/step/cpu.max", "max 100000\n");
    put(_i ? "sys/fs/cgroup/job/cpu.max" : "sys/fs/cgroup/cpu/job/cpu.cfs_quota_us",
        _i ? "250000 100000\n" : "250000\n");
    put("sys/fs/cgroup/cpu/job/cpu.cfs_period_us", "100000\n");
    put(_i ? "sys/fs/cgroup/job/step/memory.max"
           : "sys/fs/cgroup/memory/job/step/memory.limit_in_bytes",
        "4096000\n");
    ck_assert_double_eq(mss_cgroup_cores(scratch_path(".")), 2.5);
    ck_assert_double_eq(mss_cgroup_memory(scratch_path(".")), 4096000);
}

START_TEST(structs_may_have_the_size_of_the_first_release) {
    mss_options old = {
        .size = offsetof(mss_options, spacing), .max_spheres = 3, .planar = 1, .neck_depth = 7};
    assert_ok(mss_options_check(test_context, &old));
    mss_grid *target = box_target(vec3_of(1, 1, 1), 4, false);
    mss_grid_info info = {.size = offsetof(mss_grid_info, spacing), .threshold = 7};
    assert_ok(mss_grid_describe(test_context, target, &info));
    ck_assert(info.triangles == 12 && info.threshold == 7);
    mss_grid_free(target);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, threaded_calls_work_after_fork_and_without_threads, 0, 2);
    tcase_add_test(tests, progress_is_told_on_the_calling_thread);
    tcase_add_test(tests, all_cores_respect_the_openmp_setting);
    tcase_add_loop_test(tests, the_tightest_quota_above_the_process_counts, 0, 2);
    tcase_add_test(tests, structs_may_have_the_size_of_the_first_release);
}
