/* The text scanner and its numbers, against the C library. */
#include "io/read/text.h"
#include "base/random.h"
#include "fixture.h"

#include <stdlib.h>

static void assert_matches_strtod(const char *text) {
    double ours;
    char mark;
    const double theirs = strtod(text, NULL);
    const bool read = mss_word_number(mss_word_of(text), &ours, &mark);
    if (read != (bool)isfinite(theirs) ||
        (read && (ours != theirs || signbit(ours) != signbit(theirs))))
        ck_abort_msg("%s gave %a, not %a", text, ours, theirs);
}

START_TEST(numbers_round_as_the_c_library_does) {
    uint64_t seed = 1;
    char text[128];
    for (int i = 0; i < 100000; i++) {
        const int range = i % 4 ? 40 : 1070;
        const double value = ldexp(mss_random_between(&seed, -1, 1),
                                   (int)mss_random_between(&seed, -range, MSS_MIN(range, 1020)));
        snprintf(text, sizeof text, "%.*g", 1 + i % 23, value);
        assert_matches_strtod(text);
        /* At and beside the half-way points between doubles, where rounding twice goes wrong. */
        const uint64_t tie = (mss_random_bits(&seed) >> 10 | UINT64_C(1) << 53 | 1) * 125;
        snprintf(text, sizeof text, "%llue-3", (unsigned long long)(tie + (uint64_t)(i % 3) - 1));
        assert_matches_strtod(text);
    }
}

START_TEST(extreme_numbers_round_too) {
    static const char *const extremes[] = {"-0",
                                           "0e999999999999",
                                           "5.",
                                           "1e23",
                                           "9007199254740993",
                                           "1.7976931348623158e308",
                                           "1.7976931348623159e308",
                                           "2.4703282292062327e-324",
                                           "2.4703282292062328e-324",
                                           "1e-999999999999",
                                           "1e999999999999",
                                           "18446744073709551616",
                                           "0.000000000000000000001234",
                                           "000000000000000000000000"};
    for (size_t i = 0; i < sizeof extremes / sizeof *extremes; i++)
        assert_matches_strtod(extremes[i]);
    /* A tie that only the thousandth digit breaks. */
    char text[1100];
    for (int last = 0; last < 2; last++) {
        snprintf(text, sizeof text, "9007199254740993.%01000d", last);
        assert_matches_strtod(text);
    }
}

START_TEST(other_words_are_not_numbers) {
    static const char *const words[] = {"",      "-",     ".",     "e5",  "1e",
                                        "1e+",   "1,",    "--1",   "nan", "inf",
                                        "1.2.3", "0x1p3", "1 000", "1mm", "1e1.5"};
    double value;
    char mark;
    for (size_t i = 0; i < sizeof words / sizeof *words; i++)
        ck_assert_msg(!mss_word_number(mss_word_of(words[i]), &value, &mark), "%s", words[i]);
}

/* Each line that is not blank ends in its own number. */
static mss_status check_numbering(mss_text *text, void *count) {
    for (; mss_text_next_line(text); ++*(int *)count) {
        uint64_t number;
        MSS_TRY(mss_text_count(text, mss_text_word(text), "its number", &number));
        if (number != text->line)
            return MSS_TEXT_FAIL(text, "it is line %d", (int)number);
    }
    return MSS_OK;
}

static mss_status scan(fixture file, int *count) {
    mss_source source;
    MSS_TRY(mss_source_open(test_context, save(file, "lines"), &source));
    return mss_source_close(&source, mss_text_parse(&source, check_numbering, count));
}

START_TEST(lines_are_counted_across_windows) {
    static const char *const ends[] = {"\n", "\r\n", "\r"};
    /* Shifting the text puts every part of a line end on the edge of a window. */
    for (int shift = 0; shift < 8; shift++) {
        fixture file = {0};
        put_text(&file, "%*s", shift, "");
        for (int line = 1; line <= 12000; line++) {
            for (int i = 0; line == 9001 && i < 80; i++)
                put_text(&file, "%1000s", "");
            put_text(&file, "%.0d%s", line % 10 ? line : 0, ends[_i % 3]);
        }
        int count = 0;
        if (_i >= 3) {
            const fixture narrow = file;
            file = widen(narrow.bytes, 2, shift & 1, shift & 2);
            free(narrow.bytes);
        }
        assert_ok(scan(file, &count));
        ck_assert_int_eq(count, 10800);
    }
}

START_TEST(a_nul_in_the_text_is_damage) {
    fixture file = {0};
    put_bytes(&file, "1\n2\0\n3\n", 7);
    int count = 0;
    assert_fails(scan(file, &count), MSS_ERROR_FORMAT, "line 2: the text gives way to NUL bytes");
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, numbers_round_as_the_c_library_does);
    tcase_add_test(tests, extreme_numbers_round_too);
    tcase_add_test(tests, other_words_are_not_numbers);
    tcase_add_loop_test(tests, lines_are_counted_across_windows, 0, 6);
    tcase_add_test(tests, a_nul_in_the_text_is_damage);
}
