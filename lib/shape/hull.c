/* Quickhull (Barber, Dobkin and Huhdanpaa, ACM Trans. Math. Softw. 22, 1996). The points are first
 * rounded to whole numbers, which makes every test of a side exact, however many lie in a plane. */
#include "shape/hull.h"

/* With coordinates up to this, a normal is exact in a double and a height fits in 63 bits. */
#define STEPS 0x1p20

typedef struct site {
    vec3 at;
    uint32_t next_outside;
    uint32_t new_face; /* The latest whose edge on the horizon starts here. */
} site;

typedef struct face {
    uint32_t corners[3];
    uint32_t neighbours[3]; /* Across the edge from each corner to the next. */
    int64_t normal[3];
    uint32_t outside; /* A list of sites above it, which starts with the highest. */
    uint32_t next_visible;
    bool is_gone;
} face;

typedef struct builder {
    mss_context *context;
    site *sites;
    face *faces;
    size_t site_count, face_count, face_capacity;
} builder;

static int64_t height(const builder *job, const face *over, uint32_t point) {
    const vec3 offset = vec3_sub(job->sites[point].at, job->sites[over->corners[0]].at);
    return over->normal[0] * (int64_t)offset.x + over->normal[1] * (int64_t)offset.y +
           over->normal[2] * (int64_t)offset.z;
}

static face face_through(const builder *job, uint32_t a, uint32_t b, uint32_t c) {
    const vec3 normal =
        mss_triangle_normal((mss_triangle){{job->sites[a].at, job->sites[b].at, job->sites[c].at}});
    return (face){.corners = {a, b, c},
                  .normal = {(int64_t)normal.x, (int64_t)normal.y, (int64_t)normal.z},
                  .outside = MSS_NO_INDEX,
                  .next_visible = MSS_NO_INDEX};
}

/* Lists a site with one of the faces from `first` on that it is above. If none, it is inside. */
static void assign(builder *job, uint32_t point, size_t first) {
    for (face *over = job->faces + first; over < job->faces + job->face_count; over++) {
        const int64_t own = over->is_gone ? 0 : height(job, over, point);
        if (own <= 0)
            continue;
        const bool is_highest =
            over->outside == MSS_NO_INDEX || own > height(job, over, over->outside);
        uint32_t *link = is_highest ? &over->outside : &job->sites[over->outside].next_outside;
        job->sites[point].next_outside = *link;
        *link = point;
        return;
    }
}

static void round_points(builder *job, const vec3 *points, const vec3 axes[3]) {
    vec3 low = {{0, 0, 0}}, high = low;
    for (size_t i = 0; i < job->site_count; i++) {
        const vec3 at = job->sites[i].at = vec3_into_axes(axes, vec3_sub(points[i], points[0]));
        low = vec3_min(low, at), high = vec3_max(high, at);
    }
    for (int a = 0; a < 3; a++) {
        const double scale = high.at[a] > low.at[a] ? STEPS / (high.at[a] - low.at[a]) : 0;
        for (site *own = job->sites; own < job->sites + job->site_count; own++)
            own->at.at[a] = (double)(int64_t)((own->at.at[a] - low.at[a]) * scale + 0.5);
    }
}

/* The site that is furthest from the point or the line through `known` corners. */
static uint32_t furthest(const builder *job, const uint32_t *corners, int known) {
    const vec3 from = job->sites[corners[0]].at, edge = vec3_sub(job->sites[corners[1]].at, from);
    uint32_t best = 0;
    double most = 0;
    for (uint32_t i = 0; i < job->site_count; i++) {
        const vec3 offset = vec3_sub(job->sites[i].at, from),
                   away = known == 1 ? offset : vec3_cross(edge, offset);
        const double distance = vec3_dot(away, away);
        if (distance > most)
            most = distance, best = i;
    }
    return best;
}

/* Replaces the faces that the eye sees with a cone from their horizon to it. */
static mss_status add_site(builder *job, uint32_t seen, uint32_t eye) {
    const size_t first_new = job->face_count;
    job->faces[seen].is_gone = true;
    for (uint32_t f = seen, last = seen; f != MSS_NO_INDEX; f = job->faces[f].next_visible)
        for (int k = 0; k < 3; k++) {
            MSS_TRY(MSS_RESERVE(job->context, job->faces, job->face_capacity, job->face_count + 1));
            const uint32_t beyond = job->faces[f].neighbours[k], from = job->faces[f].corners[k],
                           to = job->faces[f].corners[(k + 1) % 3];
            face *other = &job->faces[beyond];
            if (other->is_gone)
                continue;
            if (height(job, other, eye) > 0) {
                other->is_gone = true;
                last = job->faces[last].next_visible = beyond;
                continue;
            }
            const uint32_t made = job->sites[from].new_face = (uint32_t)job->face_count++;
            job->faces[made] = face_through(job, from, to, eye);
            job->faces[made].neighbours[0] = beyond;
            other->neighbours[other->corners[0] == to ? 0 : other->corners[1] == to ? 1 : 2] = made;
        }
    for (size_t f = first_new; f < job->face_count; f++) {
        const uint32_t next = job->sites[job->faces[f].corners[1]].new_face;
        job->faces[f].neighbours[1] = next, job->faces[next].neighbours[2] = (uint32_t)f;
    }
    for (uint32_t f = seen; f != MSS_NO_INDEX; f = job->faces[f].next_visible)
        for (uint32_t point = job->faces[f].outside, next; point != MSS_NO_INDEX; point = next) {
            next = job->sites[point].next_outside;
            assign(job, point, first_new);
        }
    return MSS_OK;
}

/* Starts with the two sides of one large triangle, and adds the site that is furthest from it. */
static mss_status make_tetrahedron(builder *job) {
    uint32_t corners[3] = {0, 0, 0};
    corners[0] = furthest(job, corners, 1);
    for (int known = 1; known < 3; known++)
        corners[known] = furthest(job, corners, known);
    MSS_TRY(MSS_RESERVE(job->context, job->faces, job->face_capacity, 2));
    for (uint32_t side = 0; side < 2; side++) {
        face *made = &job->faces[job->face_count++];
        *made = face_through(job, corners[0], corners[1 + side], corners[2 - side]);
        made->neighbours[0] = made->neighbours[1] = made->neighbours[2] = 1 - side;
    }
    uint32_t apex = 0;
    for (uint32_t point = 1; point < job->site_count; point++)
        if (llabs(height(job, job->faces, point)) > llabs(height(job, job->faces, apex)))
            apex = point;
    if (!height(job, job->faces, apex))
        return MSS_FAIL(job->context, MSS_ERROR_SHAPE,
                        "the shape is too flat to have a convex hull");
    return add_site(job, height(job, job->faces, apex) < 0, apex);
}

static mss_status build(builder *job) {
    MSS_TRY(make_tetrahedron(job));
    for (uint32_t point = 0; point < job->site_count; point++)
        assign(job, point, 0);
    for (uint32_t f = 0; f < job->face_count; f++)
        if (!job->faces[f].is_gone && job->faces[f].outside != MSS_NO_INDEX)
            MSS_TRY(add_site(job, f, job->faces[f].outside));
    return MSS_OK;
}

static mss_status deliver(const builder *job, const vec3 *points, mss_surface *hull) {
    for (size_t i = 0; i < job->site_count; i++)
        MSS_TRY(mss_surface_add_vertex(job->context, hull, points[i]));
    for (const face *own = job->faces; own < job->faces + job->face_count; own++)
        if (!own->is_gone)
            MSS_TRY(mss_surface_add_triangle(job->context, hull, own->corners[0], own->corners[1],
                                             own->corners[2]));
    MSS_TRY(mss_surface_prune(job->context, hull));
    mss_surface_bound(hull);
    return MSS_OK;
}

mss_status mss_convex_hull(mss_context *context, const vec3 *points, size_t count,
                           const vec3 axes[3], mss_surface *hull) {
    builder job = {context, .site_count = count};
    *hull = (mss_surface){0};
    MSS_TRY(MSS_ALLOCATE(context, job.sites, count));
    round_points(&job, points, axes);
    mss_status status = build(&job);
    if (status == MSS_OK)
        status = deliver(&job, points, hull);
    free(job.sites);
    free(job.faces);
    return status;
}
