/* Tells what was done to a volume's values, and what looks wrong about the grains found in them. */
#include "base/number.h"
#include "segment/segment.h"

#include <string.h>

/* A scan of fewer grains is no packing. */
enum { PACKING = 8, FEWEST_SPECKS = 20, FEWEST_PORES = 50, LONGEST_PORE = 255 };

/* A grain spans the scan if it has this share of two of its sides. */
#define SPANNING 0.75

/* Of the runs of a grain along the rows, the share that it resumes after a gap: in one that is a
 * heap of grains, and in porous ones. */
#define HEAPED 0.3
#define POROUS 0.08

#define MOST_IN_SPECKS 0.01
#define MOST_UNRESOLVED 0.1

typedef struct number_list {
    char text[sizeof(mss_number) * 5];
} number_list;

/* As "1, 2 and 3", less any of the index `except`. */
static number_list list_of(const double *numbers, int count, int except) {
    number_list list = {""};
    for (int i = 0, left = count - (except >= 0); i < count; i++) {
        if (i == except)
            continue;
        const size_t used = strlen(list.text);
        left--;
        snprintf(list.text + used, sizeof list.text - used, "%s%s", MSS_NUMBER(numbers[i]),
                 left > 1 ? ", "
                 : left   ? " and "
                          : "");
    }
    return list;
}

static void tell_of_phases(mss_context *context, const mss_selection *selection) {
    const mss_segmentation *found = &selection->found;
    const bool is_one = found->phases == 3;
    mss_advise(context, MSS_REMEDY_VOID_PHASES,
               "the histogram has %d phases, at %s; %d %s taken as void, as %s, with the "
               "threshold %s; the other threshold%s %s; if that is wrong, say how many are void",
               found->phases, list_of(found->levels, found->phases, -1).text, found->void_phases,
               found->void_phases == 1 ? "was" : "were",
               found->void_phases == 1
                   ? "the next lies in grains of its own"
                   : "the last of them is faint or clings to the grains like water",
               MSS_NUMBER(selection->threshold), is_one ? " is" : "s are",
               list_of(found->thresholds, found->phases - 1, found->void_phases - 1).text);
}

void mss_tell_of_selection(mss_context *context, const mss_selection *selection,
                           const mss_options *options, double padding) {
    const mss_segmentation *found = &selection->found;
    if (found->padding_voxels)
        mss_warn(context, "left out the padding: %s%% of the volume, with the value %s",
                 mss_number_text(
                     100 * (double)found->padding_voxels / mss_array_voxels(&selection->values), 2)
                     .text,
                 isnan(padding) ? "NaN" : MSS_NUMBER(padding));
    if (options->find_container && found->container[6] == 0)
        mss_advise(context, MSS_REMEDY_REGION,
                   "no cylindrical wall was found, so nothing is left out for it; if there is one, "
                   "give the cylinder");
    if (found->trend > 0)
        mss_warn(context,
                 "removed a smooth trend, as from beam hardening, that moves the threshold by %d%% "
                 "of the contrast",
                 (int)round(100 * found->trend));
    if (found->filter_passes)
        mss_warn(context, "the grey values are noisy, and were smoothed by a Gaussian of %s voxel",
                 found->filter_passes == 1 ? "0.7" : "1");
    if (selection->is_automatic && found->phases > 2 && !options->void_phases)
        tell_of_phases(context, selection);
}

/* The runs of labels along z, and the void between two runs of the same one. */
typedef struct gap_census {
    double runs, gaps;                        /* Of one grain. */
    double all_runs, pores[LONGEST_PORE + 1]; /* Of all; the gaps that are short, by length. */
} gap_census;

static void count_gaps(const mss_scan *scan, mss_label_row row, uint32_t watched,
                       gap_census *seen) {
    for (const mss_label_run *run = row.first; run < row.end; run++) {
        const bool resumes = run > row.first && run[-1].label == run->label;
        const size_t gap = resumes ? (size_t)((int)run->from - mss_run_end(run[-1])) : 0;
        if (resumes && !gap)
            continue;
        const mss_grain *grain = &scan->grains[run->label - 1];
        seen->all_runs++;
        if (run->label == watched)
            seen->runs++, seen->gaps += gap > 0;
        if (gap > 1 && 3 * gap < grain->high[2] - grain->low[2])
            seen->pores[MSS_MIN(gap, LONGEST_PORE)]++;
    }
}

/* The largest grain that spans the region and is cut by its border, or NULL. */
static const mss_grain *find_spanning(const mss_scan *scan) {
    const mss_grain *found = NULL;
    for (const mss_grain *grain = scan->grains; grain < scan->grains + scan->count; grain++) {
        const mss_voxel_box *box = &scan->selection.region.box;
        int spanned = 0, wide = 0;
        for (int a = 0; a < 3; a++) {
            const bool is_wide = 4 * mss_box_side(box, a) >= mss_box_side(box, (a + 1) % 3) &&
                                 4 * mss_box_side(box, a) >= mss_box_side(box, (a + 2) % 3);
            wide += is_wide;
            spanned += is_wide && (double)(grain->high[a] - grain->low[a]) >
                                      SPANNING * (double)mss_box_side(box, a);
        }
        if (spanned >= MSS_MIN(wide, 2) && grain->on_border &&
            (!found || grain->voxels > found->voxels))
            found = grain;
    }
    return found;
}

static void warn_of_wall(mss_context *context, const mss_scan *scan) {
    const double *wall = scan->selection.found.container;
    int axis = 0;
    for (int a = 1; a < 3; a++)
        axis = fabs(wall[3 + a]) > fabs(wall[3 + axis]) ? a : axis;
    mss_advise(context, MSS_REMEDY_REGION,
               "the specimen has a cylindrical wall, of inner radius %s along %c; the wall may be "
               "taken for grains, and what is outside it for pores; keep to the region inside",
               mss_number_text(wall[6], 3).text, "xyz"[axis]);
}

static void warn_of_spanning(mss_context *context, const mss_scan *scan, const mss_grain *grain) {
    const int share = (int)round(100 * (double)grain->voxels / (double)mss_scan_solid(scan));
    if (scan->options.split == MSS_SPLIT_COMPONENTS)
        mss_advise(context, MSS_REMEDY_WATERSHED,
                   "one grain spans the scan, with %d%% of the solid, so it is probably many that "
                   "touch; part them at their necks",
                   share);
    else
        mss_advise(
            context, MSS_REMEDY_REGION,
            "one grain spans the scan, with %d%% of the solid; the threshold may be wrong or "
            "the wrong way round, or this is a wall or a plate, to be left out of the region",
            share);
}

static void warn_of_pores(mss_context *context, const mss_scan *scan, const gap_census *seen) {
    double pores = 0, shorter = 0;
    for (int length = 0; length <= LONGEST_PORE; length++)
        pores += seen->pores[length];
    if (pores < fmax(FEWEST_PORES, POROUS * seen->all_runs))
        return;
    int length = 0;
    while ((shorter += seen->pores[length]) < 0.95 * pores)
        length++;
    mss_advise(
        context, MSS_REMEDY_CLOSE_PORES,
        "the grains look porous, and the watershed breaks such grains up; close their pores, "
        "which have a radius of up to about %s",
        mss_number_text((length / 2.0 + 1) * scan->geometry.spacing[2] / scan->options.scale, 2)
            .text);
}

static void warn_of_specks(mss_context *context, const mss_scan *scan) {
    const mss_segmentation *found = &scan->selection.found;
    const double share =
        (double)found->speck_voxels / (double)(found->speck_voxels + mss_scan_solid(scan));
    if (found->specks > MSS_MAX(FEWEST_SPECKS, scan->count / 2) || share > MOST_IN_SPECKS)
        mss_warn(
            context,
            "left out %zu specks of under %d voxels, with %s%% of the solid; the threshold may "
            "be within the noise of the void, or these are fines that need smaller voxels",
            found->specks, MSS_SMALLEST_GRAIN, mss_number_text(100 * share, 2).text);
}

static void warn_of_fines(mss_context *context, const mss_scan *scan) {
    const double share = mss_share_of_small_grains(scan, 2.5);
    if (scan->count >= PACKING && share > MOST_UNRESOLVED)
        mss_warn(context,
                 "%d%% of the whole grains are under 5 voxels across; others of that size are "
                 "probably lost, in the void or in larger grains, and need smaller voxels",
                 (int)round(100 * share));
}

void mss_check_grains(mss_context *context, const mss_scan *scan) {
    const mss_grain *spanning = find_spanning(scan);
    gap_census seen = {.runs = 0};
    for (int x = 0; x < scan->runs.shape[0]; x++)
        for (int y = 0; y < scan->runs.shape[1]; y++)
            count_gaps(scan, mss_label_row_at(&scan->runs, x, y),
                       spanning ? (uint32_t)spanning->label : 0, &seen);
    const bool spans = spanning && (scan->count >= PACKING || seen.gaps > HEAPED * seen.runs),
               has_wall = scan->selection.has_outside && (scan->count >= PACKING || spans);
    if (has_wall)
        warn_of_wall(context, scan);
    if (spans && !(has_wall && scan->options.split == MSS_SPLIT_WATERSHED))
        warn_of_spanning(context, scan, spanning);
    if (!spans && scan->options.split == MSS_SPLIT_WATERSHED && scan->options.close_pores == 0)
        warn_of_pores(context, scan, &seen);
    warn_of_specks(context, scan);
    if (mss_selection_grey(&scan->selection))
        warn_of_fines(context, scan);
}
