/* An orthogonal map is fixed by where it takes two vectors, and by its hand. So two spheres are
 * picked, and each pair of spheres that could be their images is tried. */
#include "clump/symmetry.h"

#include "clump/neighbours.h"

/* As a share of the clump's reach. */
#define TOLERANCE 1e-6

typedef struct matching {
    const mss_neighbours *tree;
    vec3 about;
    double tolerance;
    mss_sphere sought;
} matching;

static vec3 arm_of(const matching *job, size_t index) {
    return vec3_sub(mss_centre(&job->tree->spheres[index]), job->about);
}

static bool differs_from_sought(void *state, size_t index) {
    const matching *job = state;
    const mss_sphere *own = &job->tree->spheres[index];
    return fabs(own->radius - job->sought.radius) > job->tolerance ||
           vec3_distance(mss_centre(own), mss_centre(&job->sought)) > job->tolerance;
}

static bool is_symmetry(matching *job, const mss_matrix *map) {
    for (size_t i = 0; i < job->tree->count; i++) {
        const vec3 image = vec3_add(job->about, mss_apply(map, arm_of(job, i)));
        job->sought = (mss_sphere){{image.x, image.y, image.z}, job->tree->spheres[i].radius};
        if (mss_neighbours_visit(job->tree, image, job->tolerance, differs_from_sought, job))
            return false;
    }
    return true;
}

static bool could_match(const matching *job, size_t first, size_t second) {
    const mss_sphere *spheres = job->tree->spheres;
    return fabs(spheres[first].radius - spheres[second].radius) <= job->tolerance &&
           fabs(vec3_length(arm_of(job, first)) - vec3_length(arm_of(job, second))) <=
               job->tolerance;
}

/* The sphere that is furthest from the point, or from the line along `line` if that is not zero. */
static size_t furthest(const matching *job, vec3 line, double *most) {
    size_t best = 0;
    *most = 0;
    for (size_t i = 0; i < job->tree->count; i++) {
        const vec3 arm = arm_of(job, i);
        const double distance = vec3_length(vec3_along(arm, line, -vec3_dot(arm, line)));
        if (distance > *most)
            *most = distance, best = i;
    }
    return best;
}

static mss_matrix frame_of(vec3 first, vec3 second) {
    mss_matrix frame;
    vec3_basis(vec3_unit(first), vec3_cross(first, second), frame.rows);
    return frame;
}

/* A figure's maps are those that keep z as it is. */
static mss_census find_elements(matching *job, size_t first, size_t second, bool is_planar) {
    const mss_matrix from = frame_of(arm_of(job, first), arm_of(job, second));
    const double apart = vec3_distance(arm_of(job, first), arm_of(job, second));
    mss_census census = {0};
    for (size_t a = 0; a < job->tree->count; a++)
        for (size_t b = 0; b < job->tree->count && (b || could_match(job, a, first)); b++) {
            if (!could_match(job, b, second) ||
                fabs(vec3_distance(arm_of(job, a), arm_of(job, b)) - apart) > 2 * job->tolerance ||
                vec3_length(vec3_cross(arm_of(job, a), arm_of(job, b))) == 0)
                continue;
            mss_matrix to = frame_of(arm_of(job, a), arm_of(job, b)), map;
            for (int hand = 0; hand < 2; hand++, to.rows[0] = vec3_scale(to.rows[0], -1)) {
                for (int k = 0; k < 3; k++)
                    map.rows[k] = mss_undo(&from, mss_apply(&to, MSS_IDENTITY.rows[k]));
                if ((!is_planar || map.rows[2].z > 0) && is_symmetry(job, &map))
                    mss_census_add(&census, &map);
            }
        }
    return census;
}

static mss_sphere_symmetry classify(mss_census census, bool is_round) {
    return (mss_sphere_symmetry){mss_name_group(census, is_round), is_round,
                                 is_round || census.rotations + census.mirrors + census.others > 1,
                                 mss_centroid_freedom(census, is_round)};
}

/* A row of spheres has every rotation about it, where a row of discs has just a mirror along it. */
static mss_sphere_symmetry classify_row(matching *job, vec3 line, bool is_planar) {
    const mss_matrix across = mss_reflection(line);
    mss_group group;
    mss_group_start(&group, job->about, line);
    if (is_planar)
        mss_group_extend(&group, mss_reflection(vec3_of(line.y, -line.x, 0)));
    if (is_symmetry(job, &across))
        mss_group_extend(&group, across);
    return classify(mss_group_census(&group), !is_planar);
}

static mss_sphere_symmetry measure(matching *job, bool is_planar) {
    static const mss_sphere_symmetry ball = {{"Kh"}, true, true, 0},
                                     disc = {{"Cinfv"}, true, true, 1};
    double along, across;
    const size_t first = furthest(job, vec3_of(0, 0, 0), &along);
    if (along <= job->tolerance)
        return is_planar ? disc : ball;
    const vec3 line = vec3_unit(arm_of(job, first));
    const size_t second = furthest(job, line, &across);
    return across > job->tolerance ? classify(find_elements(job, first, second, is_planar), false)
                                   : classify_row(job, line, is_planar);
}

mss_status mss_measure_symmetry(mss_context *context, const mss_clump *clump, vec3 about,
                                mss_sphere_symmetry *symmetry) {
    mss_neighbours tree;
    const mss_status status = mss_neighbours_create(context, clump->spheres, clump->count, &tree);
    const double reach = mss_spheres_reach(clump->spheres, clump->count, about);
    matching job = {&tree, about,
                    .tolerance = TOLERANCE * reach + 16 * DBL_EPSILON * vec3_length(about)};
    if (status == MSS_OK)
        *symmetry = measure(&job, clump->planar);
    mss_neighbours_free(&tree);
    return status;
}
