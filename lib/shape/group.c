/* Builds point groups from generators, finds orbits, and names groups. */
#include "shape/group.h"

#include "shape/rings.h"

#include <stdio.h>

/* Elements that differ by less are the same. */
#define SAME 1e-6

/* Entries are cleared of rounding, so that a group along the axes keeps zeros exact. */
static mss_matrix cleaned(mss_matrix map) {
    for (int k = 0; k < 9; k++) {
        double *entry = &map.rows[k / 3].at[k % 3];
        if (fabs(*entry) < 1e-14)
            *entry = 0;
        else if (fabs(fabs(*entry) - 1) < 1e-14)
            *entry = copysign(1, *entry);
    }
    return map;
}

mss_matrix mss_compose(const mss_matrix *second, const mss_matrix *first) {
    return (mss_matrix){{mss_undo(first, second->rows[0]), mss_undo(first, second->rows[1]),
                         mss_undo(first, second->rows[2])}};
}

mss_matrix mss_rotation(vec3 axis, int part, int whole, bool reflects) {
    const vec3 turn = mss_turn(part, whole);
    mss_matrix map = MSS_IDENTITY;
    for (int a = 0; a < 3; a++)
        map.rows[a] = vec3_along(
            vec3_along(vec3_scale(map.rows[a], turn.x), vec3_cross(map.rows[a], axis), turn.y),
            axis, ((reflects ? -1 : 1) - turn.x) * axis.at[a]);
    return map;
}

void mss_group_start(mss_group *group, vec3 centre, vec3 pole) {
    group->centre = centre, group->pole = pole, group->is_round = false, group->order = 1;
    group->elements[0] = MSS_IDENTITY;
}

int mss_group_find(const mss_group *group, const mss_matrix *map) {
    for (int i = 0; i < group->order; i++) {
        const vec3 *rows = group->elements[i].rows;
        int k = 0;
        while (k < 9 && fabs(rows[k / 3].at[k % 3] - map->rows[k / 3].at[k % 3]) < SAME)
            k++;
        if (k == 9)
            return i;
    }
    return -1;
}

/* The new group is a union of cosets of the old, and is whole once the generator leads from no
 * element out of it. */
bool mss_group_extend(mss_group *group, mss_matrix generator) {
    const int old = group->order;
    for (int i = 0; i < group->order; i++) {
        const mss_matrix next = mss_compose(&group->elements[i], &generator);
        if (mss_group_find(group, &next) >= 0)
            continue;
        if (group->order + old > MSS_MOST_ELEMENTS)
            return false;
        for (int k = 0; k < old; k++)
            group->elements[group->order++] = cleaned(mss_compose(&next, &group->elements[k]));
    }
    return true;
}

static bool are_near(vec3 a, vec3 b, double near) {
    const vec3 apart = vec3_sub(a, b);
    return vec3_dot(apart, apart) <= near * near;
}

/* The mean of the elements that keep a point in place projects onto all points that they keep. */
mss_orbit mss_orbit_of(const mss_group *group, vec3 point, double near) {
    const vec3 arm = vec3_sub(point, group->centre);
    vec3 images[MSS_MOST_ELEMENTS];
    mss_orbit orbit = {.size = 0};
    mss_matrix sum = orbit.site;
    int keeping = 0;
    for (int i = 0; i < group->order; i++) {
        images[i] = mss_apply(&group->elements[i], arm);
        if (!are_near(images[i], arm, near))
            continue;
        keeping++;
        for (int a = 0; a < 3; a++)
            sum.rows[a] = vec3_add(sum.rows[a], group->elements[i].rows[a]);
    }
    for (int a = 0; a < 3; a++) {
        orbit.site.rows[a] = vec3_scale(sum.rows[a], 1.0 / keeping);
        if (group->is_round)
            orbit.site.rows[a] = vec3_scale(group->pole, vec3_dot(group->pole, orbit.site.rows[a]));
    }
    orbit.site = cleaned(orbit.site);
    for (int i = 0; i < group->order && orbit.size * keeping < group->order; i++) {
        bool is_new = true;
        for (int k = 0; keeping > 1 && is_new && k < orbit.size; k++)
            is_new = !are_near(images[orbit.elements[k]], images[i], near);
        if (is_new)
            orbit.elements[orbit.size++] = (uint8_t)i;
    }
    return orbit;
}

void mss_census_add(mss_census *census, const mss_matrix *element) {
    const double trace = mss_trace(element);
    census->traces += trace;
    if (mss_is_proper(element)) {
        const double angle = acos(MSS_CLAMP((trace - 1) / 2, -1, 1));
        const int folds = angle < 3e-3 ? 1 : (int)round(2 * MSS_PI / angle);
        census->rotations++, census->folds = MSS_MAX(census->folds, folds);
    } else if (mss_is_mirror(element)) {
        census->mirrors++;
    } else {
        census->others++, census->has_inversion |= trace < -3 + 1e-5;
    }
}

mss_census mss_group_census(const mss_group *group) {
    mss_census census = {0};
    for (int i = 0; i < group->order; i++)
        mss_census_add(&census, &group->elements[i]);
    return census;
}

mss_group_name mss_name_group(mss_census census, bool is_round) {
    const int n = census.folds, mirrors = census.mirrors;
    const bool is_chiral = !mirrors && !census.others;
    mss_group_name name;
    char *text = name.text;
    if (is_round)
        snprintf(text, sizeof name, "%s", is_chiral ? "Cinfv" : "Dinfh");
    else if (census.rotations > 2 * n)
        snprintf(text, sizeof name, "%c%s", "TOI"[MSS_CLAMP(n, 3, 5) - 3],
                 is_chiral              ? ""
                 : census.has_inversion ? "h"
                                        : "d");
    else if (census.rotations > n)
        snprintf(text, sizeof name, "D%d%s", n, is_chiral ? "" : mirrors > n ? "h" : "d");
    else if (n == 1 && !is_chiral)
        snprintf(text, sizeof name, "%s", mirrors ? "Cs" : "Ci");
    else if (!mirrors && !is_chiral)
        snprintf(text, sizeof name, "S%d", 2 * n);
    else
        snprintf(text, sizeof name, "C%d%s", n, is_chiral ? "" : mirrors > 1 ? "v" : "h");
    return name;
}
