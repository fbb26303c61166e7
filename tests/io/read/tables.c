/* Tables of spheres. */
#include "fixture.h"

#include <stdlib.h>

static const mss_sphere expected[] = {{{1.5, -2, 3}, 0.25}, {{4, 5, 6.125}, 2}};

static void assert_reads(const char *path) {
    mss_clump *clump;
    assert_ok(mss_clump_read(test_context, path, &clump));
    ck_assert_uint_eq(mss_clump_count(clump), 2);
    assert_same_bytes(mss_clump_spheres(clump), expected, sizeof expected);
    mss_clump_free(clump);
}

#define ROWS "1.5,-2,3,0.25\n4,5,6.125,2\n"
#define SPACED "1.5 -2 3 0.25\n4 5 6.125 2\n"

static const char *const good[] = {
    ROWS,
    SPACED,
    "x,y,z,r\n" ROWS,
    "x,y,z,r\n" SPACED,
    "\xef\xbb\xbfX, Y, Z, Radius\r\n1.5, -2, 3, .25\r\n\r\n,,,\r\n4,\t5,\t6.125,\t2",
    "x;y;z;r\n1,5;-2;3;0,25\n;;;\n4;5;6,125;2\n",
    "1,5 -2 3 0,25\n4 5 6,125 2\n",
    "  1,5\t-2\t3\t0,25\n4\t5\t6,125\t2\t\n",
    "1.5\t\t-2\t3\t0.25\n4\t5\t\t6.125\t2\n",
    "sep=|\nx|y|z|r\n1.5|-2|3|0.25\n4|5|6.125|2\n",
    "\"x\",\"y\",\"z\",\"r\"\n\"1,5\",\"-2\",\"3\",\"0,25\"\n4,5,\"6,125\",2\n",
    "Clump 3 of 10\n\n" SPACED,
    "Spheres of grain x\n" SPACED,
    "Grain 7, sieved 2024,,,\nx,y,z,r\nmm,mm,mm,mm\n" ROWS,
    "Sample,7,Run,2\nx,y,z,r\n" ROWS,
    "x,y,z,r\n-,-,-,-\n" ROWS,
    "2\nframe\n" SPACED,
    ",,,,\n,x,y,z,r\n,1.5,-2,3,0.25\n,4,5,6.125,2\n",
    ",1.5,-2,3,0.25,,\n,4,5,6.125,2,,\n",
    ",x,y,z,r\n0,1.5,-2,3,0.25\n1,4,5,6.125,2\n",
    "#,x,y,z,r\n1,1.5,-2,3,0.25\n2,4,5,6.125,2\n",
    "r,z,note,y,x\n0.25,3,\"big, \"\"round\"\"; 1 2 3 4\",-2,1.5\n2,6.125,,5,4\n",
    "x,y,z,r,note\n1.5,-2,3,0.25,\"two\nlines\"\n4,5,6.125,2\n",
    "Centre X (mm),pos_y,z_mm,Diameter [mm],mass\n1.5,-2,3,0.5,9\n4,5,6.125,4,9\n",
    "x [m] y [m] z [m] r [m]\n" SPACED,
    "\"radius\",\"diameter\",\"Points:0\",\"Points:1\",\"Points:2\"\n.25,.5,1.5,-2,3\n2,4,4,5,6."
    "125\n",
    "id,x,y,z,r\n7,1.5,-2,3,0.25\n7,4,5,6.125,2\n",
    "id,clump_id,x,y,z,r\n1,7,1.5,-2,3,0.25\n2,7,4,5,6.125,2\n",
    "# columns: d x y z\n0.5 1.5 -2 3 # first\n% more\n4 4 5 6.125\n",
    "# x y z r of each sphere\n" SPACED,
    "1.5 -2 3 0.25 1\n4 5 6.125 2 1\n",
};

START_TEST(tables_read_alike) {
    assert_reads(save(text_fixture(good[_i]), "table"));
    if ((uint8_t)*good[_i] < 0x80)
        assert_reads(save(widen(good[_i], 2, false, true), "table"));
    ck_assert_uint_eq(test_context->warning_count, 0);
}

START_TEST(an_unknown_header_is_warned_of) {
    assert_reads(save(text_fixture("V1,V2,V3,V4\n" ROWS), "table"));
    ck_assert(warned_of("taken as x, y, z, r"));
}

START_TEST(totals_are_not_a_sphere) {
    assert_reads(
        save(text_fixture(",x,y,z,r\na,1.5,-2,3,0.25\nb,4,5,6.125,2\nTotal:,5.5,3,9.125,2.25\n"),
             "table"));
    ck_assert(warned_of("ignored line 4"));
}

static const char *const bad[][2] = {
    {"x,y,z,r\n", "found no spheres"},
    {",x,y,z,r\nTotal:,5.5,3,9,2.25\n", "has totals, but no row"},
    {"id,x,y,z,r\n1,0,0,0,1\n1,0,1,0,1\n2,1,0,0,1\n", "several ids"},
    {"0.5 0 0 1 1\n1.5 0 0 1 2\n", "several ids"},
    {"1 0 0 1 1\n2 1 0 1 1\n", "5 columns"},
    {"0.5 0 0 1 0.5\n", "5 columns"},
    {"1,2,3\n", "not the four numbers"},
    {"1,5,2,5,3,5,0,5\n", "decimal commas"},
    {"x,y,z,r\n1,5,2,5,3,5,0,5\n", "decimal commas"},
    {"1,250\t2\t3\t4\n", "line 1: a number such as 1,250"},
    {"1.250;2,5;3;4\n", "mixes decimal commas"},
    {"1,2,oops,4\n" ROWS, "line 1: \"1,2,oops,4\" is not the four numbers"},
    {"nan nan nan 1\n" SPACED, "line 1: \"nan nan nan 1\""},
    {"1.5mm,2mm,3mm,4mm\n" ROWS, "line 1: \"1.5mm,"},
    {ROWS "#N/A,2,3,4\n", "line 3: \"#N/A\""},
    {ROWS "#WERT!,2,3,4\n", "line 3: \"#WERT!\""},
    {ROWS "1,,3,4\n", "line 3: the row has no y"},
    {ROWS "1,2,3", "truncated"},
    {SPACED "1 2 3\n", "line 3: the row has 3 columns"},
    {",1,2,3,4\n9,1,2,3,4\n", "line 2: the row starts further left"},
    {ROWS "1,2,3,0\n", "line 3: the radius \"0\" is not positive"},
    {"x,y,z,volume\n" ROWS, "lacks a column"},
    {"x,y,z,r,x\n1,2,3,4,5\n", "a name twice"},
    {"x (mm),y (mm),z (mm),r (um)\n" ROWS, "different units"},
    {"x,y,z,r\nmm,mm,mm,m\n" ROWS, "different units"},
    {"# r x y z of each sphere\n" SPACED, "a comment above"},
    {ROWS "1,2,3,\"4\n", "line 3: a quoted cell is not closed"},
    {"3\n" SPACED, "the count above it is 3"},
    {"v 1 2 3\n", "an OBJ mesh, not a table"},
};

START_TEST(doubtful_tables_are_refused) {
    mss_clump *clump;
    assert_fails(mss_clump_read(test_context, save(text_fixture(bad[_i][0]), "bad"), &clump),
                 MSS_ERROR_FORMAT, bad[_i][1]);
    ck_assert_ptr_null(clump);
}

START_TEST(our_own_output_reads_back) {
    static const mss_format formats[] = {MSS_FORMAT_CSV, MSS_FORMAT_LIGGGHTS, MSS_FORMAT_YADE,
                                         MSS_FORMAT_DEM_ENGINE};
    const mss_sphere spheres[] = {{{0.1, 1e-7 / 3, -1e5 / 7}, 1 / 3.0}, {{0, 0, -1e5 / 7}, 0.3}};
    const mss_write_options options = {
        .size = sizeof options, .format = formats[_i], .name = "r z y x"};
    mss_clump *written, *read;
    mss_mass_properties bodies[2] = {{.size = sizeof *bodies}, {.size = sizeof *bodies}};
    char *text;
    size_t size;
    assert_ok(mss_clump_create(test_context, spheres, 2, &written));
    assert_ok(mss_clump_write_memory(test_context, written, NULL, &options, &text, &size));
    assert_ok(mss_clump_read_memory(test_context, text, size, &read));
    assert_ok(mss_clump_mass_properties(test_context, written, 1, &bodies[0]));
    assert_ok(mss_clump_mass_properties(test_context, read, 1, &bodies[1]));
    ck_assert_double_eq_tol(bodies[0].volume, bodies[1].volume, 1e-9);
    if (formats[_i] == MSS_FORMAT_CSV)
        assert_same_bytes(mss_clump_spheres(read), spheres, sizeof spheres);
    mss_memory_free(text);
    mss_clump_free(written);
    mss_clump_free(read);
}

static mss_status read_table(void *path) {
    mss_clump *clump;
    const mss_status status = mss_clump_read(test_context, path, &clump);
    mss_clump_free(clump);
    return status;
}

START_TEST(a_long_table_meets_the_memory_limit) {
    assert_ok(mss_context_set_limit(test_context, MSS_LIMIT_MEMORY, sizeof(mss_sphere)));
    assert_fails(read_table((void *)save(text_fixture(ROWS), "table")), MSS_ERROR_LIMIT,
                 "use fewer spheres, or raise the memory limit");
}

START_TEST(any_allocation_may_fail) {
    fail_each_allocation(read_table, (void *)save(text_fixture(ROWS), "table"));
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, tables_read_alike, 0, sizeof good / sizeof *good);
    tcase_add_test(tests, an_unknown_header_is_warned_of);
    tcase_add_loop_test(tests, doubtful_tables_are_refused, 0, sizeof bad / sizeof *bad);
    tcase_add_loop_test(tests, our_own_output_reads_back, 0, 4);
    tcase_add_test(tests, totals_are_not_a_sphere);
    tcase_add_test(tests, a_long_table_meets_the_memory_limit);
    tcase_add_test(tests, any_allocation_may_fail);
}
