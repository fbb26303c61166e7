/* What a caller can ask of a finished specimen. */
#include "packing/grow/specimen.h"

#include "base/options.h"

void mss_specimen_free(mss_specimen *specimen) {
    if (!specimen)
        return;
    mss_templates_free(&specimen->recipe.templates);
    free(specimen->recipe.grading.sieves);
    free(specimen->grains.poses);
    free(specimen->spheres);
    free(specimen->first_spheres);
    free(specimen->fill.clump.bonds.all);
    free(specimen->sieves);
    free(specimen->tallies);
    free(specimen);
}

mss_status mss_specimen_describe(mss_context *context, const mss_specimen *specimen,
                                 mss_specimen_info *info) {
    MSS_REQUIRE(context, specimen);
    MSS_REQUIRE(context, info);
    return mss_struct_write(context, "mss_specimen_info", info, &specimen->info,
                            sizeof specimen->info);
}

const mss_sieve *mss_specimen_sieves(const mss_specimen *specimen) {
    return specimen->sieves;
}

const mss_grain_pose *mss_specimen_poses(const mss_specimen *specimen) {
    return specimen->grains.poses;
}

static mss_record record_of(const mss_specimen *specimen, size_t grain) {
    const mss_transform transform = mss_pose_transform(&specimen->grains.poses[grain]);
    mss_record record = mss_specimen_template(specimen, grain)->clump.record;
    mss_record_transform(&record, mss_space_of(false), &transform);
    return record;
}

mss_mass_properties mss_specimen_body(const mss_specimen *specimen, size_t grain) {
    const mss_record record = record_of(specimen, grain);
    return mss_body_weighed(record.body, record.density);
}

mss_status mss_clump_from_specimen(mss_context *context, const mss_specimen *specimen, size_t index,
                                   mss_clump **clump) {
    MSS_REQUIRE_OUTPUT(context, clump);
    MSS_REQUIRE(context, specimen);
    if (index >= specimen->grains.count)
        return MSS_FAIL(context, MSS_ERROR_ARGUMENT, "there is no grain %zu in a specimen of %zu",
                        index, specimen->grains.count);
    const size_t *first = specimen->first_spheres + index;
    const mss_clump grain = {.spheres = specimen->spheres + first[0],
                             .count = first[1] - first[0],
                             .record = record_of(specimen, index),
                             .bonds = mss_specimen_template(specimen, index)->clump.bonds};
    return mss_clump_copy(context, &grain, clump);
}

mss_status mss_clump_from_fill(mss_context *context, const mss_specimen *specimen,
                               mss_clump **clump) {
    MSS_REQUIRE_OUTPUT(context, clump);
    MSS_REQUIRE(context, specimen);
    if (specimen->bonding != MSS_BONDED_FILL)
        return MSS_FAIL(context, MSS_ERROR_ARGUMENT,
                        "the specimen is no bonded fill; make it with radii and a gap for bonds");
    return mss_clump_copy(context, &specimen->fill.clump, clump);
}
