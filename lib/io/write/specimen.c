/* Writes a specimen's grains, or their poses. */
#include "io/write/specimen.h"

#include "base/options.h"
#include "io/write/formats.h"
#include "io/write/text.h"

/* The bodies are the grains, or the one that a fill's grains are bonded into. */
static size_t body_count(const mss_specimen *specimen) {
    return specimen->bonding == MSS_BONDED_FILL ? 1 : specimen->grains.count;
}

/* `body` is NULL if the format needs none. */
static mss_member grain_at(const mss_specimen *specimen, size_t index, mss_mass_properties *body) {
    const size_t *first = specimen->first_spheres + index;
    if (body)
        *body = mss_specimen_body(specimen, index);
    return (mss_member){(int64_t)index + 1,
                        specimen->spheres + first[0],
                        first[1] - first[0],
                        mss_space_of(false),
                        body,
                        .bonds = mss_specimen_template(specimen, index)->clump.bonds,
                        .first_row = first[0]};
}

static mss_member body_at(const mss_specimen *specimen, size_t index, mss_mass_properties *body) {
    const mss_clump *fill = &specimen->fill.clump;
    if (specimen->bonding != MSS_BONDED_FILL)
        return grain_at(specimen, index, body);
    if (body)
        *body = mss_body_weighed(fill->record.body, fill->record.density);
    return (mss_member){1,    fill->spheres,       fill->count, mss_space_of(false),
                        body, .bonds = fill->bonds};
}

/* CSV has the ids of the grains, which in a fill number its spheres. */
static mss_status finish_bodies(mss_output *output, const mss_specimen *specimen, mss_format format,
                                const mss_assembly *all) {
    if (mss_is_table(format))
        mss_put_table_header(output, format, all->name, mss_space_of(false));
    for (size_t i = 0; format == MSS_FORMAT_YADE && i < all->count; i++)
        mss_put_table_member(output, format, &all->members[i]);
    for (size_t i = 0; format == MSS_FORMAT_CSV && i < specimen->grains.count; i++) {
        const mss_member grain = grain_at(specimen, i, NULL);
        mss_put_table_member(output, format, &grain);
    }
    if (all->is_bonded && format == MSS_FORMAT_CSV)
        return mss_finish_bond_table(output, all);
    if (specimen->bonding == MSS_BONDED_FILL && all->is_periodic && format == MSS_FORMAT_YADE)
        mss_warn(output->context, "YADE does not follow the bonds that cross the faces of a "
                                  "periodic fill; use LAMMPS, or a box with walls");
    if (all->is_bonded)
        mss_warn_of_lost_bonds(output->context, format);
    return mss_finish_assembly(output, format, all);
}

static mss_status finish_grains(mss_output *output, const mss_specimen *specimen,
                                const mss_write_options *options) {
    const size_t count = body_count(specimen);
    mss_member *members;
    mss_mass_properties *bodies = NULL;
    mss_status status = MSS_ALLOCATE(output->context, members, count);
    if (status == MSS_OK && mss_format_entry_of(options->format)->info.holds_body)
        status = MSS_ALLOCATE(output->context, bodies, count);
    for (size_t i = 0; status == MSS_OK && i < count; i++)
        members[i] = body_at(specimen, i, bodies ? &bodies[i] : NULL);
    const mss_assembly all = {.members = members,
                              .count = count,
                              .numbered = true,
                              .name = options->name,
                              .box = (vec3[]){specimen->container.low, specimen->container.high},
                              .is_periodic = specimen->container.kind == MSS_PERIODIC_BOX,
                              .is_bonded = specimen->bonding != MSS_UNBONDED};
    status = status == MSS_OK ? finish_bodies(output, specimen, options->format, &all)
                              : mss_output_close(output, status);
    free(members);
    free(bodies);
    return status;
}

/* The shares and the curve are by mass, and the solid fraction by true volume. */
static mss_status check_bodies(mss_context *context, const mss_specimen *specimen,
                               const mss_write_options *options) {
    const mss_templates *templates = &specimen->recipe.templates;
    for (size_t t = 0; t < templates->count && options->density != 0; t++)
        if (options->density != mss_specimen_density(specimen, t))
            return MSS_FAIL(context, MSS_ERROR_ARGUMENT,
                            "a specimen has its density already; give it when making the specimen");
    return options->body == MSS_BODY_TARGET
               ? MSS_OK
               : MSS_FAIL(context, MSS_ERROR_ARGUMENT,
                          "a specimen's grains carry their templates' bodies; for the unions', "
                          "take the true bodies from the templates first");
}

/* To the path, or if that is NULL to the stream. */
static mss_status write_specimen(mss_context *context, const mss_specimen *specimen,
                                 const mss_write_options *given, const char *path, FILE *stream) {
    mss_write_options options;
    MSS_TRY(mss_read_packing_options(context, given, path, &options));
    MSS_TRY(check_bodies(context, specimen, &options));
    MSS_TRY(mss_progress(context, "writing", 0));
    mss_output output =
        path ? mss_output_to_path(context, path) : mss_output_to_stream(context, stream);
    if (options.format == MSS_FORMAT_SVG)
        mss_draw_specimen(&output, specimen, options.name);
    else if (options.format == MSS_FORMAT_REPORT)
        mss_put_specimen_report(&output, specimen, options.name);
    else
        return finish_grains(&output, specimen, &options);
    return mss_output_close(&output, MSS_OK);
}

mss_status mss_specimen_write(mss_context *context, const mss_specimen *specimen,
                              const mss_write_options *options, const char *path) {
    MSS_REQUIRE(context, specimen);
    MSS_REQUIRE(context, path);
    return write_specimen(context, specimen, options, path, NULL);
}

mss_status mss_specimen_write_stream(mss_context *context, const mss_specimen *specimen,
                                     const mss_write_options *options, FILE *stream) {
    MSS_REQUIRE(context, specimen);
    MSS_REQUIRE(context, stream);
    return write_specimen(context, specimen, options, NULL, stream);
}

mss_status mss_specimen_write_poses(mss_context *context, const mss_specimen *specimen,
                                    const char *path) {
    MSS_REQUIRE(context, specimen);
    MSS_REQUIRE(context, path);
    mss_output output = mss_output_to_path(context, path);
    mss_print(&output, "id,template,scale,x,y,z,qw,qx,qy,qz\n");
    for (size_t i = 0; i < specimen->grains.count; i++) {
        const mss_grain_pose *pose = &specimen->grains.poses[i];
        mss_print(&output, "%zu,%zu,%s,", i + 1, pose->template_index + 1, MSS_EXACT(pose->scale));
        mss_put_numbers(&output, pose->centroid, 3, ",");
        mss_print(&output, ",");
        mss_put_numbers(&output, pose->quaternion, 4, ",");
        mss_print(&output, "\n");
    }
    return mss_output_close(&output, MSS_OK);
}
