/* Builds, saves and loads test files. */
#include "fixture.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <unistd.h>

enum { MAX_SEED_SIZE = 8192 };

void put_bytes(fixture *file, const void *bytes, size_t size) {
    /* Room grows in powers of two, so its size need not be kept. */
    size_t room = 64;
    while (room <= file->size + size)
        room *= 2;
    if (!file->bytes || (room > 64 && file->size < room / 2))
        file->bytes = realloc(file->bytes, room); // NOLINT(bugprone-*): a failure ends the test.
    if (!file->bytes)
        abort();
    memcpy(file->bytes + file->size, bytes, size);
    file->size += size;
    file->bytes[file->size] = '\0';
}

void put_text(fixture *file, const char *format, ...) {
    char text[2048];
    va_list arguments;
    va_start(arguments, format);
    // NOLINTNEXTLINE(clang-analyzer-valist.*): it loses va_start on a second pass over a file.
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    put_bytes(file, text, strlen(text));
}

void put_integer(fixture *file, uint64_t value, size_t size, bool big_endian) {
    for (size_t i = 0; i < size; i++)
        put_bytes(file, &(uint8_t){(uint8_t)(value >> 8 * (big_endian ? size - 1 - i : i))}, 1);
}

void put_real(fixture *file, double value, size_t size, bool big_endian) {
    const union {
        double real;
        uint64_t bits;
    } wide = {value};
    const union {
        float real;
        uint32_t bits;
    } narrow = {(float)value};
    put_integer(file, size == sizeof wide ? wide.bits : narrow.bits, size, big_endian);
}

fixture text_fixture(const char *text) {
    fixture file = {0};
    put_bytes(&file, text, strlen(text));
    return file;
}

fixture replace_all(const char *text, const char *from, const char *to) {
    fixture file = {0};
    for (const char *found; (found = strstr(text, from)); text = found + strlen(from)) {
        put_bytes(&file, text, (size_t)(found - text));
        put_bytes(&file, to, strlen(to));
    }
    put_bytes(&file, text, strlen(text));
    return file;
}

fixture widen(const char *text, size_t unit, bool big_endian, bool mark) {
    fixture file = {0};
    if (mark)
        put_integer(&file, 0xfeff, unit, big_endian);
    for (; *text; text++)
        put_integer(&file, (uint8_t)*text, unit, big_endian);
    return file;
}

static void write_file(const char *path, fixture file) {
    FILE *stream = fopen(path, "wb");
    ck_assert_ptr_nonnull(stream);
    ck_assert_uint_eq(fwrite(file.bytes, 1, file.size, stream), file.size);
    ck_assert_int_eq(fclose(stream), 0);
}

const char *save(fixture file, const char *name) {
    const char *seeds = getenv("MSS_FUZZ_SEEDS"), *path = scratch_path(name);
    if (seeds && file.size <= MAX_SEED_SIZE) {
        uint64_t hash = 0;
        for (size_t i = 0; i < file.size; i++)
            hash = hash * 1000003 + (uint8_t)file.bytes[i];
        char seed[1024];
        snprintf(seed, sizeof seed, "%s/%" PRIx64, seeds, hash);
        write_file(seed, file);
    }
    write_file(path, file);
    free(file.bytes);
    return path;
}

fixture load(const char *path) {
    FILE *stream = fopen(path, "rb");
    ck_assert_msg(stream, "cannot open %s", path);
    fixture file = text_fixture("");
    char block[4096];
    for (size_t count; (count = fread(block, 1, sizeof block, stream));)
        put_bytes(&file, block, count);
    fclose(stream);
    return file;
}

void resize(const char *path, uint64_t size) {
    ck_assert_int_eq(truncate(path, (off_t)size), 0);
}

void assert_same_bytes(const void *found, const void *expected, size_t size) {
    ck_assert(memcmp(found, expected, size) == 0);
}

fixture npy_header(int version, const char *dictionary) {
    fixture file = text_fixture("\x93NUMPY");
    put_integer(&file, (uint64_t)version, 2, false);
    put_integer(&file, strlen(dictionary) + 1, version == 1 ? 2 : 4, false);
    put_text(&file, "%s\n", dictionary);
    return file;
}

mss_status read_grid_at(void *path) {
    const mss_options options = {.size = sizeof options, .divisions = 6, .fill_cavities = 1};
    mss_grid *grid;
    const mss_status status = mss_grid_read(test_context, path, &options, &grid);
    mss_grid_free(grid);
    return status;
}
