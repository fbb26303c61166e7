/* Lists the groups that a symmetric shape's clump may have.
 *
 * A subgroup must leave the centroid no more freedom than the whole group does. It must fix the
 * principal axes, and have two mirrors if the whole group has, as a twisted clump would screw its
 * way along. It is preferred if it also keeps equal moments equal. */
#include "shape/symmetry.h"

#include "base/random.h"

/* Handicaps: for being less than the whole group, and for letting equal moments differ. */
#define LESSER 1.08
#define UNEQUAL 1.2

/* The more spheres there are, the less the choice of a group matters. With more than a few, equal
 * moments are always kept. With many, a finite group is taken whole, and a round one gets five or
 * six folds. A ring of more spheres than there are folds is made of several orbits. */
enum { FEW = 11, MANY = 40, MOST_FOLDS_TRIED = 8 };

/* How many independent tensors of inertia a group allows. By the theory of characters, that is a
 * mean over its elements. */
static int inertia_freedom(const mss_group *group) {
    double sum = 0;
    for (const mss_matrix *own = group->elements; own < group->elements + group->order; own++) {
        const mss_matrix square = mss_compose(own, own);
        sum += (mss_trace(own) * mss_trace(own) + mss_trace(&square)) / 2;
    }
    return (int)round(sum / group->order);
}

static mss_status add(mss_context *context, mss_subgroups *list, const mss_group *group,
                      double handicap) {
    MSS_TRY(MSS_RESERVE(context, list->all, list->capacity, list->count + 1));
    list->all[list->count++] = (mss_subgroup){*group, handicap};
    return MSS_OK;
}

/* ---- Finite groups */

typedef struct subset {
    bool has[MSS_MOST_ELEMENTS];
    uint64_t kind; /* The same for subgroups that differ only in their pose. */
} subset;

enum { MOST_KINDS = 96 };

typedef struct lattice {
    const mss_group *whole;
    uint8_t products[MSS_MOST_ELEMENTS][MSS_MOST_ELEMENTS];
    uint64_t classes[MSS_MOST_ELEMENTS]; /* A random number for each conjugacy class. */
    subset kinds[MOST_KINDS];
    int count;
} lattice;

static void tabulate(lattice *job) {
    const mss_group *whole = job->whole;
    int inverses[MSS_MOST_ELEMENTS] = {0};
    for (int i = 0; i < whole->order; i++)
        for (int k = 0; k < whole->order; k++) {
            const mss_matrix product = mss_compose(&whole->elements[i], &whole->elements[k]);
            job->products[i][k] = (uint8_t)MSS_MAX(mss_group_find(whole, &product), 0);
            inverses[i] = job->products[i][k] ? inverses[i] : k;
        }
    for (int i = 0; i < whole->order; i++) {
        uint64_t lowest = (uint64_t)i;
        for (int k = 0; k < whole->order; k++)
            lowest = MSS_MIN(lowest, job->products[job->products[k][i]][inverses[k]]);
        job->classes[i] = mss_random_bits(&lowest);
    }
}

/* As mss_group_extend(). */
static subset extended(const lattice *job, const subset *old, int generator) {
    subset grown = *old;
    uint8_t members[MSS_MOST_ELEMENTS];
    int count = 0;
    for (int i = 0; i < job->whole->order; i++)
        if (old->has[i])
            members[count++] = (uint8_t)i;
    for (int i = 0, old_count = count; i < count; i++) {
        const int next = job->products[members[i]][generator];
        const bool is_new = !grown.has[next];
        for (int k = 0; k < old_count && is_new; k++) {
            const uint8_t member = members[count++] = job->products[next][members[k]];
            grown.has[member] = true, grown.kind += job->classes[member];
        }
    }
    return grown;
}

static void find_kinds(lattice *job) {
    job->kinds[job->count++].has[0] = true;
    for (int i = 0; i < job->count; i++)
        for (int generator = 1; generator < job->whole->order; generator++) {
            const subset grown = extended(job, &job->kinds[i], generator);
            int known = 0;
            while (known < job->count && job->kinds[known].kind != grown.kind)
                known++;
            if (known == job->count && known < MOST_KINDS)
                job->kinds[job->count++] = grown;
        }
}

/* With a freedom of 3, the principal axes are fixed and the moments are not. */
static mss_status add_if_fit(mss_context *context, const mss_shape_symmetry *symmetry,
                             size_t spheres, const mss_group *part, mss_subgroups *list) {
    const mss_group *whole = &symmetry->group;
    const mss_census own = mss_group_census(part), all = mss_group_census(whole);
    const bool keeps_moments = inertia_freedom(part) == inertia_freedom(whole);
    const bool is_fit = mss_centroid_freedom(own, false) == mss_centroid_freedom(all, false) &&
                        (keeps_moments || (spheres <= FEW && inertia_freedom(part) <= 3)) &&
                        own.mirrors >= MSS_MIN(all.mirrors, 2) &&
                        (own.folds > 2 || !(symmetry->rests[0] || symmetry->rests[1]));
    const double handicap = part->order == whole->order ? 1 : keeps_moments ? LESSER : UNEQUAL;
    return is_fit ? add(context, list, part, handicap) : MSS_OK;
}

static mss_status list_finite(mss_context *context, const mss_shape_symmetry *symmetry,
                              size_t spheres, mss_subgroups *list) {
    const mss_group *whole = &symmetry->group;
    if (spheres >= MANY && spheres >= (size_t)whole->order)
        return add(context, list, whole, 1);
    lattice *job;
    MSS_TRY(MSS_ALLOCATE(context, job, 1));
    job->whole = whole;
    tabulate(job);
    find_kinds(job);
    mss_status status = MSS_OK;
    mss_group part = *whole;
    for (const subset *own = job->kinds + job->count; --own > job->kinds && status == MSS_OK;) {
        part.order = 0;
        for (int i = 0; i < whole->order; i++)
            if (own->has[i])
                part.elements[part.order++] = whole->elements[i];
        status = add_if_fit(context, symmetry, spheres, &part, list);
    }
    free(job);
    return status;
}

/* ---- Round groups */

/* The group of a pyramid; or with a mirror across the axis, of a prism and of an antiprism. */
static mss_status list_folded(mss_context *context, const mss_shape_symmetry *symmetry, int folds,
                              mss_subgroups *list) {
    const mss_group *whole = &symmetry->group;
    for (int twist = 0; twist < whole->order; twist++) {
        mss_group part;
        mss_group_start(&part, whole->centre, whole->pole);
        mss_group_extend(&part, mss_rotation(whole->pole, 1, folds, false));
        mss_group_extend(&part, mss_reflection(vec3_cross(whole->pole, symmetry->across)));
        if (whole->order > 1)
            mss_group_extend(&part, mss_rotation(whole->pole, twist, 2 * folds, true));
        MSS_TRY(add(context, list, &part, folds > 2 || twist ? LESSER : UNEQUAL));
    }
    return MSS_OK;
}

mss_status mss_list_subgroups(mss_context *context, const mss_shape_symmetry *symmetry,
                              size_t spheres, mss_subgroups *list) {
    const mss_group *whole = &symmetry->group;
    if (!whole->is_round)
        return list_finite(context, symmetry, spheres, list);
    MSS_TRY(add(context, list, whole, 1));
    const bool needs_three = spheres > FEW || symmetry->rests[0] || symmetry->rests[1];
    const int least = spheres >= MANY ? 5 : 2 + needs_three,
              most = spheres >= MANY ? 6 : MOST_FOLDS_TRIED;
    for (int folds = least; folds <= most && (size_t)folds <= spheres; folds++)
        MSS_TRY(list_folded(context, symmetry, folds, list));
    return MSS_OK;
}

mss_status mss_list_axis(mss_context *context, const mss_shape_symmetry *symmetry,
                         const mss_mass_properties *body, mss_subgroups *list) {
    const mss_group *whole = &symmetry->group;
    const double *moments = body->principal_moments;
    const vec3 pole =
        whole->is_round || mss_group_census(whole).folds > 2
            ? whole->pole
            : vec3_load(
                  body->principal_axes[moments[1] - moments[0] > moments[2] - moments[1] ? 0 : 2]);
    const mss_matrix mirror = mss_reflection(pole);
    mss_group axis;
    mss_group_start(&axis, whole->centre, pole);
    axis.is_round = true;
    if (mss_group_find(whole, &mirror) >= 0)
        mss_group_extend(&axis, mirror);
    return add(context, list, &axis, 1);
}
