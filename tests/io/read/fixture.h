/* Files that the readers' tests build in memory. */
#ifndef MSS_TESTS_IO_READ_FIXTURE_H
#define MSS_TESTS_IO_READ_FIXTURE_H

#include "support/harness.h"

/* Start from a zeroed one. A NUL follows the bytes. */
typedef struct fixture {
    char *bytes;
    size_t size;
} fixture;

void put_bytes(fixture *file, const void *bytes, size_t size);
void put_text(fixture *file, const char *format, ...) MSS_PRINTF(2, 3);
void put_integer(fixture *file, uint64_t value, size_t size, bool big_endian);
void put_real(fixture *file, double value, size_t size, bool big_endian);

fixture text_fixture(const char *text);

/* A copy of the text with each `from` replaced. */
fixture replace_all(const char *text, const char *from, const char *to);

/* A copy of ASCII text in UTF-16 or UTF-32, whose code units have `unit` bytes. */
fixture widen(const char *text, size_t unit, bool big_endian, bool mark);

/* Writes a scratch file, frees the fixture, and returns the path. If MSS_FUZZ_SEEDS names a folder,
 * a small fixture is kept there too. */
const char *save(fixture file, const char *name);

fixture load(const char *path);

/* Cuts a file short, or extends it with a hole. */
void resize(const char *path, uint64_t size);

void assert_same_bytes(const void *found, const void *expected, size_t size);

/* A .npy header of that version, with the dictionary's text. */
fixture npy_header(int version, const char *dictionary);

/* Reads a coarse grid from a path and frees it: a job for fail_each_allocation(). */
mss_status read_grid_at(void *path);

#endif
