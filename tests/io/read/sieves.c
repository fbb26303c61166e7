/* Sieve curves, as laboratories save them. */
#include "io/read/fixture.h"
#include "support/harness.h"

#include <stdlib.h>

static mss_sieve *sieves;
static size_t count;

static mss_status read_text(const char *text) {
    return mss_sieves_read(test_context, save(text_fixture(text), "sieves.csv"), &sieves, &count);
}

static void assert_usual_curve(void) {
    const mss_sieve expected[] = {{0.6, 0}, {1.18, 12.5}, {2, 60}, {4.75, 100}};
    ck_assert_uint_eq(count, 4);
    for (size_t k = 0; k < count; k++) {
        ck_assert_double_eq_tol(sieves[k].opening, expected[k].opening, 1e-12);
        ck_assert_double_eq_tol(sieves[k].percent_passing, expected[k].percent_passing, 1e-12);
    }
    mss_memory_free(sieves);
}

static const char *const same_curves[] = {
    "0.6,0\n1.18,12.5\n2,60\n4.75,100\n",
    "4.75 100\r\n2 60\r\n1.18 12.5\r\n0.6 0",
    "Sample 12, taken 2026-03-04\n\nsize,passing\n4.75,100%\n2,60%\n1.18,12.5%\n0.6,0%\n",
    "Size\tPassing\n4.75 mm\t100 %\n2 mm\t60 %\n1.18 mm\t12.5 %\n0.6 mm\t0 %\n",
    "d, fraction\n0.6, 0\n1.18, 0.125\n2, 0.6\n4.75, 1\n",
    "Siebanalyse\nKorngr\xf6\xdf\x65 [mm];Durchgang [%]\n4,75;100\n2;60\n1,18;12,5\n0,6;0\n",
    "0,6 0\n1,18 12,5\n2 60\n4,75 100\n",
    "\"4,75\",\"100\"\n\"2\",\"60\"\n\"1,18\",\"12,5\"\n\"0,6\",\"0\"\n",
    "% passing,Sieve\n100,4.75\n60,2\n12.5,1.18\n0,0.6\n",
    "100,4.75\n60,2\n12.5,1.18\n0,0.6\n",
    "Sieve size (mm)   Percent finer\n4.75 mm  100 %\n2 mm  60 %\n1.18 mm  12.5 %\n600 um  0 %\n",
    "Grain size\nd,p\n0.6,0\n1.18,12.5\n2,60\n4.75,100\n",
    ("Sieve,Opening (mm),Retained (g),% retained,% passing\n#4,4.75,0,0,100\nNo. 10,2,80,40,60\n"
     "No. 16,1.18,95,47.5,12.5\nNo. 30,0.6,25,12.5,0\nPan,,0,0,\nTotal,,200,100,\n"),
    ("# From the quarry\n,size,passing,\n,mm,%,\n,4.75,100,\n,,,\n,2,60,\n,1.18,12.5,\n,0.6,0,\n"
     ",0,0,\nChecked by the laboratory\n"),
    "3 March,Gravel\n4.75 mm,100\n2 mm,60\n1.18 mm,12.5\n600 \xc2\xb5m,0\n<0.6,0\n"};

START_TEST(every_spelling_gives_the_same_curve) {
    assert_ok(read_text(same_curves[_i]));
    assert_usual_curve();
    ck_assert_uint_eq(mss_context_warning_count(test_context), 0);
}

START_TEST(other_encodings_and_memory_are_read) {
    const fixture wide = widen(same_curves[3], 2, false, true);
    assert_ok(mss_sieves_read_memory(test_context, wide.bytes, wide.size, &sieves, &count));
    assert_usual_curve();
    free(wide.bytes);
}

START_TEST(a_row_that_is_left_out_is_a_warning) {
    assert_ok(read_text("4.75,100\n3.35,\n2,60\n1.18,12.5\n0.6,0\nD50,1.8\n"));
    assert_usual_curve();
    ck_assert(warned_of("line 2") && warned_of("line 6"));
    for (int is_headed = 0; is_headed < 2; is_headed++) {
        mss_context_clear_warnings(test_context);
        assert_ok(read_text(is_headed ? "size,passing\nn/a,100\n0.6,0\n1.18,12.5\n2,60\n4.75,100\n"
                                      : "Title\nnan,0\n0.6,0\n1.18,12.5\n2,60\n4.75,100\n"));
        assert_usual_curve();
        ck_assert(warned_of("line 2"));
    }
}

static const char *const faults[][2] = {
    {"Sieve analysis\n", "found no sieve"},
    {"2,100\n", "at least two"},
    {"size,retained\n1,0\n2,100\n", "what the sieves retain"},
    {"1,100\n2,40\n4,0\n", "not what it retains"},
    {"1,0\n2,140\n", "from 0 to 100"},
    {"1,0\n2,40\n2,50\n4,100\n", "given twice"},
    {"-1,0\n2,100\n", "positive number"},
    {"1,0\n2,5O\n4,100\n", "line 2: \"5O\""},
    {"1.O,0\n2,50\n4,100\n", "line 1: \"1.O\""},
    {"size,passing\n3/8\",100\n2,50\n1,0\n", "line 2: "},
    {"4,75,100\n2,60\n", "3 numbers"},
    {"size,passing A,passing B\n1,0,0\n2,100,100\n", "2 columns"},
    {"size,passing\n1,0\n2,100\nsize,passing\n3,0\n4,100\n", "second table"},
    {"1;0\n1,5;12.5\n2;100\n", "mixes decimal commas"},
    {"1,0\n2,10\n4,30\n", "only 30%"}};

START_TEST(a_fault_is_named) {
    assert_fails(read_text(faults[_i][0]), MSS_ERROR_FORMAT, faults[_i][1]);
    ck_assert(!sieves && !count && strstr(test_context->error, "sieves.csv"));
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, every_spelling_gives_the_same_curve, 0,
                        sizeof same_curves / sizeof *same_curves);
    tcase_add_test(tests, other_encodings_and_memory_are_read);
    tcase_add_test(tests, a_row_that_is_left_out_is_a_warning);
    tcase_add_loop_test(tests, a_fault_is_named, 0, sizeof faults / sizeof *faults);
}
