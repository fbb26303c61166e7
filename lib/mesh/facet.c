/* Finds where other triangles meet a triangle, in its own axes. */
#include "mesh/facet.h"

/* A contact within this many cracks of a shared corner is that corner. */
enum { CORNER_CRACKS = 30 };

typedef struct meeting {
    mss_facet *facet;
    bool *is_touched;
    mss_pieces *pieces;
    mss_status status;
} meeting;

static void place(const mss_facet *facet, uint32_t index, mss_polygon *polygon) {
    const mss_triangle triangle = mss_surface_triangle(&facet->work->surface, index);
    polygon->count = 3;
    for (int k = 0; k < 3; k++)
        polygon->at[k] = vec3_into_axes(facet->axes, vec3_sub(triangle.at[k], facet->origin));
}

void mss_facet_select(mss_facet *facet, uint32_t index) {
    const mss_triangle triangle = mss_surface_triangle(&facet->work->surface, index);
    facet->index = index, facet->origin = triangle.at[0];
    mss_axes_along(mss_triangle_normal(triangle), facet->axes);
    place(facet, index, &facet->outline);
    for (int k = 0; k < 3; k++)
        facet->walls[k] = mss_plane_through(facet->outline.at[k], facet->outline.at[(k + 1) % 3]);
}

vec3 mss_facet_to_world(const mss_facet *facet, vec3 point) {
    return vec3_add(facet->origin, vec3_from_axes(facet->axes, point));
}

/* Returns how many corners they share, and stores one of those. */
static int share_corners(const mss_facet *facet, uint32_t other, vec3 *corner) {
    const uint32_t *ours = facet->work->surface.triangles[facet->index];
    const uint32_t *theirs = facet->work->surface.triangles[other];
    int count = 0;
    for (int k = 0; k < 3; k++)
        if (ours[k] == theirs[0] || ours[k] == theirs[1] || ours[k] == theirs[2])
            *corner = facet->outline.at[k], count++;
    return count;
}

/* Leaves in `parts->on` the point, segment or polygon in which the other triangle meets this one,
 * and returns whether that is more than a corner or an edge that they share. Heights are judged
 * only between the walls, as far off they would magnify the normal's error. */
static bool find_contact(const mss_facet *facet, uint32_t other, mss_division *parts) {
    if (other == facet->index)
        return false;
    vec3 corner = {{0}};
    const int shared = share_corners(facet, other, &corner);
    const double inset = shared == 2 ? facet->crack : -facet->crack;
    mss_polygon within;
    place(facet, other, &within);
    for (int k = 0; k < 3; k++) {
        const mss_plane wall = {facet->walls[k].normal, facet->walls[k].offset + inset};
        mss_polygon_divide(&within, wall, 0, parts);
        if (!parts->above.count)
            return false;
        within = parts->above;
    }
    within.count = MSS_MIN(within.count, MSS_POLYGON_CLIPPABLE);
    mss_polygon_divide(&within, (mss_plane){{{0, 0, 1}}, 0}, facet->crack, parts);
    for (int i = 0; i < parts->on.count; i++)
        if (shared != 1 || vec3_distance(parts->on.at[i], corner) > CORNER_CRACKS * facet->crack)
            return true;
    return false;
}

static void visit_near(meeting *state, mss_visitor visit) {
    mss_mending *work = state->facet->work;
    const mss_region region = mss_region_around(
        mss_surface_triangle(&work->surface, state->facet->index), 2 * state->facet->crack);
    work->effort -= (double)mss_tree_visit(&work->tree, &region, visit, state);
}

static void mark_contact(void *state, uint32_t other) {
    const meeting *met = state;
    const uint32_t own = met->facet->index;
    mss_division parts;
    if (!(met->is_touched[own] && met->is_touched[other]) &&
        find_contact(met->facet, other, &parts))
        met->is_touched[own] = met->is_touched[other] = true;
}

void mss_facet_mark_contacts(mss_facet *facet, bool *is_touched) {
    visit_near(&(meeting){.facet = facet, .is_touched = is_touched}, mark_contact);
}

static void cut_at_contact(void *state, uint32_t other) {
    meeting *met = state;
    mss_mending *work = met->facet->work;
    mss_division parts;
    if (work->effort <= 0 || !find_contact(met->facet, other, &parts))
        return;
    const mss_polygon *contact = &parts.on;
    const int sides = contact->count > 2 ? contact->count : contact->count - 1;
    for (int i = 0; i < sides && met->status == MSS_OK; i++) {
        work->effort -= (double)met->pieces->count;
        met->status = mss_pieces_cut(work->context, met->pieces, contact->at[i],
                                     contact->at[(i + 1) % contact->count], met->facet->crack / 8);
    }
}

mss_status mss_facet_cut(mss_facet *facet, mss_pieces *pieces) {
    MSS_TRY(MSS_RESERVE(facet->work->context, pieces->at, pieces->capacity, (size_t)1));
    pieces->at[0] = facet->outline, pieces->count = 1;
    meeting met = {.facet = facet, .pieces = pieces};
    if (mss_polygon_width(&facet->outline) > facet->crack)
        visit_near(&met, cut_at_contact);
    return met.status;
}

/* The winding numbers on the two sides of a face. */
typedef struct sounding {
    double thickness; /* The ray is within the face for this far. */
    int behind, ahead;
    uint32_t owner; /* The first triangle to face out there. */
} sounding;

static void sound(void *state, uint32_t triangle, double depth, int sign) {
    sounding *face = state;
    face->behind += sign;
    if (depth > face->thickness)
        face->ahead += sign;
    else if (sign > 0)
        face->owner = MSS_MIN(face->owner, triangle);
}

bool mss_facet_exposes(mss_facet *facet, const mss_polygon *piece) {
    vec3 start = mss_polygon_middle(piece);
    start.z = -facet->crack;
    sounding face = {.thickness = 2 * facet->crack, .owner = facet->index};
    facet->work->effort -= (double)mss_tree_pierce(
        &facet->work->tree, mss_facet_to_world(facet, start), facet->axes[2], sound, &face);
    return face.behind > 0 && face.ahead <= 0 && face.owner == facet->index;
}
