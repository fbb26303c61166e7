/* Takes a clump's true body and history from what its file states beside the spheres. */
#include "io/read/spheres.h"

#include <inttypes.h>

void mss_state_moments(mss_stated_body *stated, const double moments[3], double factor) {
    for (int k = 0; k < 9; k++)
        stated->inertia[k / 3][k % 3] = k % 4 ? 0 : factor * moments[k / 3];
}

/* Only a figure's polar moment is the sum of the other two. */
static void notice_discs(const mss_stated_body *stated, mss_clump *clump) {
    const double(*tensor)[3] = stated->inertia;
    bool is_flat = fabs(tensor[0][0] + tensor[1][1] - tensor[2][2]) < 1e-13 * tensor[2][2];
    for (size_t i = 0; i < clump->count; i++)
        is_flat &= clump->spheres[i].centre[2] == 0;
    clump->planar |= is_flat;
}

mss_status mss_take_body(mss_context *context, const mss_stated_body *stated, mss_clump *clump) {
    if (isnan(stated->mass) && isnan(stated->volume))
        return MSS_OK;
    notice_discs(stated, clump);
    mss_mass_properties body = {.size = sizeof body};
    const double volume = isnan(stated->volume) ? stated->mass / stated->density : stated->volume;
    if (isnan(volume + stated->centroid[0] + stated->inertia[0][0]))
        MSS_TRY(mss_clump_mass_properties(context, clump, 1, &body));
    const double own_mass = body.mass, density = isnan(stated->density) ? 1 : stated->density;
    body.volume = isnan(volume) ? body.volume : volume;
    body.mass = isnan(stated->mass) ? body.volume * density : stated->mass;
    for (int k = 0; k < 9; k++)
        body.inertia[k / 3][k % 3] =
            isnan(stated->inertia[0][0])
                ? body.inertia[k / 3][k % 3] * (body.mass / own_mass)
                : stated->inertia[k / 3][k % 3] * (isnan(stated->mass) ? body.mass : 1);
    if (!isnan(stated->centroid[0]))
        vec3_store(body.centroid, vec3_load(stated->centroid));
    body.bounding_radius =
        isnan(stated->bounding_radius)
            ? mss_spheres_reach(clump->spheres, clump->count, vec3_load(body.centroid))
            : stated->bounding_radius;
    if (mss_clump_set_body(context, clump, &body) != MSS_OK)
        mss_warn(context, "the mass in the file was left out, as %s", context->error);
    else if (fabs(clump->record.density / density - 1) < 1e-12) /* It is spared the rounding. */
        clump->record.density = density;
    return MSS_OK;
}

mss_word mss_stated_value(mss_word text, const char *key) {
    char start[32];
    const bool is_json = mss_word_starts(mss_word_trim(text), "{");
    snprintf(start, sizeof start, is_json ? "\"%s\"" : "# %s:", key);
    if (!is_json) {
        text = mss_after_keyword(text, start);
        return mss_word_take(&text, "\n");
    }
    do {
        text = mss_word_find(text, start);
        text = mss_word_after(text, MSS_MIN(strlen(start), text.length));
    } while (text.length && !mss_word_starts(mss_word_trim(text), ":"));
    mss_word_take(&text, ":");
    return text;
}

/* Leaves the values as they are, unless all are there. In JSON, a brace may follow the last. */
static void read_numbers(mss_word text, double *values, size_t count) {
    double found[9];
    if (mss_word_numbers(mss_word_take(&text, "}:"), found, count) == count)
        memcpy(values, found, count * sizeof *found);
}

static bool states(mss_word text, const char *key, const char *word) {
    mss_word value = mss_stated_value(text, key);
    return mss_word_is(mss_word_next(&value, "\","), word);
}

static void take_history(mss_word text, mss_record *record) {
    for (int stop = MSS_STOP_SPHERES; stop <= MSS_STOP_OUT_OF_REACH; stop++)
        record->stop = states(text, "stop_reason", mss_stop_string((mss_stop)stop)) ? (mss_stop)stop
                                                                                    : record->stop;
    record->surface = states(text, "surface", "voxels") ? MSS_SURFACE_VOXELS : MSS_SURFACE_SMOOTH;
    mss_word unmet = mss_stated_value(text, "unmet");
    unmet = mss_word_take(&unmet, "]");
    for (int goal = 1; goal <= MSS_GOAL_SYMMETRY; goal *= 2)
        record->unmet |= mss_word_find(unmet, mss_goal_name((mss_goal)goal)).length ? goal : 0;
    for (int field = 0; field < MSS_PLAN_FIELDS; field++) {
        double value = 0;
        read_numbers(mss_stated_value(text, mss_plan_fields[field].name), &value, 1);
        mss_plan_set(&record->plan, field, value);
        record->plan.size = value != 0 ? sizeof record->plan : record->plan.size;
    }
    read_numbers(mss_stated_value(text, "free_dice"), &record->free_dice, 1);
    record->is_unmatched = record->plan.match_packing && record->unmet & MSS_GOAL_CONTACT;
}

mss_status mss_take_record(const mss_sphere_file *file, mss_stated_body stated, mss_clump *clump) {
    const mss_word text = file->text;
    if (!mss_stated_value(text, "body").length)
        return mss_take_body(file->context, &stated, clump);
    double moments[3] = {NAN};
    read_numbers(mss_stated_value(text, "density"), &stated.density, 1);
    read_numbers(mss_stated_value(text, "volume"), &stated.volume, 1);
    read_numbers(mss_stated_value(text, "centroid"), stated.centroid, 3);
    read_numbers(mss_stated_value(text, "inertia"), *stated.inertia, 9);
    read_numbers(mss_stated_value(text, "bounding_radius"), &stated.bounding_radius, 1);
    read_numbers(mss_stated_value(text, "moments"), moments, 3);
    if (isnan(stated.mass))
        read_numbers(mss_stated_value(text, "mass"), &stated.mass, 1);
    if (isnan(stated.inertia[0][0]) && mss_word_find(text, " in the principal frame").length) {
        mss_state_moments(&stated, moments, 1);
        vec3_store(stated.centroid, vec3_of(0, 0, 0));
    }
    MSS_TRY(mss_take_body(file->context, &stated, clump));
    if (states(text, "body", "union"))
        clump->record.body.volume = 0;
    take_history(text, &clump->record);
    return MSS_OK;
}

/* Kratos's keywords each have their numbers on the lines below. */
static mss_stated_body stated_by_kratos(mss_word text) {
    mss_stated_body stated = mss_nothing_stated();
    double moments[3] = {NAN};
    read_numbers(mss_after_keyword(text, "// density:"), &stated.density, 1);
    read_numbers(mss_after_keyword(text, "volume"), &stated.volume, 1);
    read_numbers(mss_after_keyword(text, "particle_center_and_diameter"), stated.centroid, 3);
    read_numbers(mss_after_keyword(text, "inertia per unit mass"), moments, 3);
    mss_state_moments(&stated, moments, 1);
    return stated;
}

/* YADE's table has a comment of the id, mass, centroid and inertia tensor for each clump. */
mss_status mss_take_table_bodies(const mss_sphere_file *file) {
    mss_clump *only = file->list->count == 1 ? &file->list->all->clump : NULL;
    mss_stated_body stated = mss_nothing_stated();
    if (mss_after_keyword(file->text, "end centers_and_radii").length)
        stated = stated_by_kratos(file->text);
    for (mss_word rest = file->text; rest.length;) {
        const mss_word line = mss_word_take(&rest, "\n");
        mss_word numbers = mss_after_keyword(line, "# clump ");
        double row[13];
        int64_t id;
        read_numbers(mss_after_keyword(line, "# density:"), &stated.density, 1);
        if (!mss_word_integer(mss_word_next(&numbers, ""), &id) ||
            mss_word_numbers(numbers, row, 13) < 13)
            continue;
        stated.mass = row[0];
        memcpy(stated.centroid, row + 1, sizeof stated.centroid);
        memcpy(stated.inertia, row + 4, sizeof stated.inertia);
        MSS_TRY(only ? MSS_OK : mss_take_listed_body(file, id, &stated));
    }
    return only ? mss_take_record(file, stated, only) : MSS_OK;
}

mss_status mss_take_listed_body(const mss_sphere_file *file, int64_t id,
                                const mss_stated_body *stated) {
    mss_clump *clump;
    MSS_TRY(mss_list_find(file->context, file->list, id, &clump));
    if (!clump->count)
        return MSS_FAIL(file->context, MSS_ERROR_FORMAT,
                        "there is a body of id %" PRId64
                        ", but no sphere of it; check that the file is whole",
                        id);
    return mss_take_body(file->context, stated, clump);
}
