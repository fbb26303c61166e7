/* Cuts a target, and fits a clump to each fragment. */
#include "pipeline/breakage/fragments.h"

#include "base/number.h"
#include "base/options.h"
#include "clump/inscribed.h"
#include "refine/refine.h"

/* By default a fragment gets this many voxels for each sphere, and counts as having at least so
 * many spheres. */
#define VOXELS_PER_SPHERE 1600
enum { FEWEST_SPHERES = 20, SPHERES_FOR_A_GOAL = 300, MOST_PLANES = 1024, REFINING_TURNS = 4 };

mss_status mss_fragments_add(mss_context *context, mss_fragments *fragments, mss_fragment **added) {
    MSS_TRY(MSS_RESERVE(context, fragments->all, fragments->capacity, fragments->count + 1));
    *added = &fragments->all[fragments->count++];
    **added = (mss_fragment){.new_area = 0};
    return MSS_OK;
}

void mss_fragments_free(mss_fragments *fragments) {
    if (!fragments)
        return;
    for (size_t i = 0; i < fragments->count; i++) {
        mss_clipped_union_free(&fragments->all[i].exact);
        mss_mesh_free(fragments->all[i].mesh);
        mss_clump_free(fragments->all[i].clump);
    }
    free(fragments->all);
    free(fragments);
}

size_t mss_fragments_count(const mss_fragments *fragments) {
    return fragments->count;
}

const mss_clump *mss_fragments_clump(const mss_fragments *fragments, size_t index) {
    return index < fragments->count ? fragments->all[index].clump : NULL;
}

double mss_fragments_new_area(const mss_fragments *fragments, size_t index) {
    return index < fragments->count ? fragments->all[index].new_area : 0;
}

static mss_status check_index(mss_context *context, const mss_fragments *fragments, size_t index) {
    if (index < fragments->count)
        return MSS_OK;
    return MSS_FAIL(context, MSS_ERROR_ARGUMENT,
                    "there is no fragment of index %zu; they run from 0 to %zu", index,
                    fragments->count - 1);
}

mss_status mss_fragments_mass_properties(mss_context *context, const mss_fragments *fragments,
                                         size_t index, double density,
                                         mss_mass_properties *properties) {
    MSS_REQUIRE(context, fragments);
    MSS_REQUIRE(context, properties);
    MSS_TRY(check_index(context, fragments, index));
    return mss_properties_deliver(context, fragments->all[index].body, density, properties);
}

/* Of the shape options, only the size of the voxels concerns a fragment. */
static mss_options grid_options(const mss_options *options, const mss_fragment *fragment) {
    mss_options chosen = {.size = sizeof chosen,
                          .divisions = options->divisions,
                          .voxel_size = options->voxel_size * options->scale};
    const double spheres = options->max_spheres ? fmax((double)options->max_spheres, FEWEST_SPHERES)
                                                : SPHERES_FOR_A_GOAL;
    /* A flake's thickness goes as the root of the difference between its moments. */
    const double *moments = fragment->body.principal_moments;
    const double thickness = sqrt(
        6 * fmax(moments[0] + moments[1] - moments[2], 1e-4 * moments[2]) / fragment->body.volume);
    if (!chosen.divisions && chosen.voxel_size == 0)
        chosen.voxel_size = fmin(
            mss_cube_root(fragment->body.volume / (VOXELS_PER_SPHERE * spheres)), thickness / 2);
    return chosen;
}

mss_status mss_grid_from_fragment(mss_context *context, const mss_fragments *fragments,
                                  size_t index, mss_grid **grid) {
    MSS_REQUIRE_OUTPUT(context, grid);
    MSS_REQUIRE(context, fragments);
    MSS_TRY(check_index(context, fragments, index));
    const mss_fragment *fragment = &fragments->all[index];
    const mss_options options = grid_options(&fragments->options, fragment);
    return fragment->mesh
               ? mss_grid_from_mesh(context, fragment->mesh, &options, grid)
               : mss_grid_from_union(context, &fragment->exact, &fragment->body, &options, grid);
}

/* The triangles that stand in for a union straddle its true surface, which no sphere may cross. */
static void keep_inside(mss_fragment *fragment) {
    mss_clump *clump = fragment->clump;
    size_t kept = 0;
    for (size_t i = 0; i < clump->count; i++) {
        mss_sphere sphere = clump->spheres[i];
        sphere.radius =
            fmin(sphere.radius, mss_inscribed_radius(&fragment->exact, mss_centre(&sphere)));
        clump->spheres[kept] = sphere;
        kept += sphere.radius > 0;
    }
    clump->count = kept;
    if (!kept) {
        mss_clump_free(clump);
        fragment->clump = NULL;
    }
}

static mss_status fit_on_grid(mss_context *context, mss_fragments *fragments, size_t index) {
    mss_fragment *fragment = &fragments->all[index];
    mss_grid *grid;
    MSS_TRY(mss_grid_from_fragment(context, fragments, index, &grid));
    const mss_status status =
        mss_clump_from_grid(context, grid, &fragments->options, &fragment->clump);
    mss_grid_free(grid);
    MSS_TRY(status);
    if (fragment->exact.count)
        keep_inside(fragment);
    return fragment->clump ? MSS_OK : MSS_FAIL(context, MSS_ERROR_SHAPE, "it is too thin");
}

static mss_status fit(mss_context *context, mss_fragments *fragments, size_t index) {
    mss_fragment *fragment = &fragments->all[index];
    const mss_status status = mss_can_refit(fragment, &fragments->options)
                                  ? mss_refit(context, fragments, index, 0)
                                  : fit_on_grid(context, fragments, index);
    if (status != MSS_ERROR_SHAPE)
        return status;
    mss_warn(context, "a fragment of volume %s has no clump: %s", MSS_NUMBER(fragment->body.volume),
             context->error);
    return MSS_OK;
}

/* The fragments take turns to grow into the room that the others leave. */
static mss_status finish_refitting(mss_context *context, mss_fragments *fragments) {
    for (uint64_t turn = 1; turn <= (fragments->options.refine ? REFINING_TURNS : 1); turn++)
        for (size_t i = 0; i < fragments->count; i++)
            MSS_TRY(fragments->all[i].clump ? mss_refit(context, fragments, i, turn) : MSS_OK);
    for (size_t i = 0; i < fragments->count; i++)
        if (fragments->all[i].clump)
            MSS_TRY(
                mss_warn_of_faults(context, fragments->all[i].clump, &fragments->options, true));
    return MSS_OK;
}

static int largest_first(const void *first, const void *second) {
    const mss_mass_properties *a = &((const mss_fragment *)first)->body,
                              *b = &((const mss_fragment *)second)->body;
    if (a->volume != b->volume)
        return a->volume < b->volume ? 1 : -1;
    int axis = 0;
    while (axis < 2 && a->centroid[axis] == b->centroid[axis])
        axis++;
    return (a->centroid[axis] > b->centroid[axis]) - (a->centroid[axis] < b->centroid[axis]);
}

static mss_status settle_options(mss_context *context, const mss_options *given,
                                 mss_options *options) {
    MSS_TRY(mss_options_resolve(context, given, options));
    if (options->match_volume || options->match_packing || options->max_protrusion > 0)
        return MSS_FAIL(context, MSS_ERROR_ARGUMENT,
                        "fragments must not overlap, so their spheres stay strictly inside; they "
                        "cannot protrude, or match a volume or a packing");
    if (options->start)
        return MSS_FAIL(context, MSS_ERROR_ARGUMENT, "a cut takes no spheres to start with");
    options->confine = options->refine;
    options->array_name = NULL;
    return MSS_OK;
}

static mss_status normalise(mss_context *context, const mss_plane *planes, size_t count,
                            mss_plane *unit) {
    for (size_t i = 0; i < count; i++) {
        const double length = vec3_length(vec3_load(planes[i].normal));
        if (!isnormal(length) || !isfinite(planes[i].offset / length))
            return MSS_FAIL(context, MSS_ERROR_ARGUMENT,
                            "plane %zu needs a finite offset, and a finite normal that is not zero",
                            i);
        vec3_store(unit[i].normal, vec3_scale(vec3_load(planes[i].normal), 1 / length));
        unit[i].offset = planes[i].offset / length;
    }
    return MSS_OK;
}

/* What is cut: one of a union and a mesh. */
typedef struct parent {
    mss_clipped_union solid;
    const mss_mesh *mesh;
    const mss_clump *clump; /* If the union is that of a clump. */
} parent;

static mss_status find_shapes(mss_context *context, const parent *whole, const mss_plane *planes,
                              size_t count, mss_fragments *made) {
    if (!count || count > MOST_PLANES)
        return MSS_FAIL(context, MSS_ERROR_ARGUMENT, "a cut takes from 1 to %d planes",
                        MOST_PLANES);
    MSS_REQUIRE(context, planes);
    mss_plane *unit;
    MSS_TRY(MSS_ALLOCATE(context, unit, count));
    mss_status status = normalise(context, planes, count, unit);
    if (status == MSS_OK)
        status = whole->solid.count ? mss_cut_union(context, &whole->solid, unit, count, made)
                                    : mss_cut_mesh(context, whole->mesh, unit, count, made);
    free(unit);
    if (status == MSS_OK && !made->count)
        return MSS_FAIL(context, MSS_ERROR_SHAPE, "the shape is too thin to be cut");
    return status;
}

static mss_status fill(mss_context *context, const parent *whole, const mss_plane *planes,
                       size_t count, mss_fragments *made) {
    made->interlock = whole->clump;
    MSS_TRY(find_shapes(context, whole, planes, count, made));
    qsort(made->all, made->count, sizeof *made->all, largest_first);
    if (whole->clump && made->count == 1)
        return mss_clump_copy(context, whole->clump, &made->all[0].clump);
    for (size_t i = 0; i < made->count; i++)
        MSS_TRY(fit(context, made, i));
    return mss_can_refit(made->all, &made->options) ? finish_refitting(context, made) : MSS_OK;
}

static mss_status cut(mss_context *context, parent whole, const mss_plane *planes, size_t count,
                      const mss_options *options, mss_fragments **fragments) {
    mss_fragments *made;
    MSS_TRY(MSS_ALLOCATE(context, made, 1));
    mss_status status = settle_options(context, options, &made->options);
    if (status == MSS_OK)
        status = fill(context, &whole, planes, count, made);
    if (status == MSS_OK)
        *fragments = made;
    else
        mss_fragments_free(made);
    return status;
}

mss_status mss_grid_cut(mss_context *context, const mss_grid *target, const mss_plane *planes,
                        size_t count, const mss_options *options, mss_fragments **fragments) {
    MSS_REQUIRE_OUTPUT(context, fragments);
    MSS_REQUIRE(context, target);
    target = mss_grid_target(target);
    if (target->solid.planar)
        return MSS_FAIL(context, MSS_ERROR_UNSUPPORTED, "a planar figure cannot be cut");
    if (!target->mesh)
        return MSS_FAIL(context, MSS_ERROR_UNSUPPORTED,
                        "a volume is cut along its smooth surface, and this one has only its "
                        "voxels; leave out --surface voxels");
    return cut(context, (parent){.solid = target->exact, .mesh = target->mesh}, planes, count,
               options, fragments);
}

mss_status mss_clump_cut(mss_context *context, const mss_clump *clump, const mss_plane *planes,
                         size_t count, const mss_options *options, mss_fragments **fragments) {
    MSS_REQUIRE_OUTPUT(context, fragments);
    MSS_REQUIRE(context, clump);
    MSS_TRY(mss_clump_check(context, clump));
    if (clump->planar)
        return MSS_FAIL(context, MSS_ERROR_UNSUPPORTED, "a clump of discs cannot be cut");
    return cut(
        context,
        (parent){.solid = {.spheres = clump->spheres, .count = clump->count}, .clump = clump},
        planes, count, options, fragments);
}
