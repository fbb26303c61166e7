/* Turns VTK's cells into faces. A face that two solid cells share is inside, and is left out. */
#include "base/hash_table.h"
#include "io/read/vtk.h"

enum {
    POLY_LINE = 4,
    TRIANGLE = 5,
    TRIANGLE_STRIP = 6,
    POLYGON = 7,
    PIXEL = 8,
    QUAD = 9,
    TETRA = 10,
    PYRAMID = 14
};

/* For the types from TETRA to PYRAMID, the points of each face, anticlockwise from outside. */
static const struct {
    size_t points;
    const char *faces;
} solids[] = {{4, "013 123 203 021"},
              {8, "0462 1375 0154 2673 0231 4576"},
              {8, "0473 1265 0154 3762 0321 4567"},
              {6, "012 354 0341 1452 2530"},
              {5, "0321 014 124 234 304"}};

typedef struct gathering {
    mss_context *context;
    mss_faces *mesh;
    mss_key_table shared;
    bool is_counting; /* The first pass only counts the uses of solid cells' faces. */
} gathering;

/* `order` holds the digits of the points to take, or is NULL for all `count` in turn. */
static mss_status add_face(const gathering *job, const double *points, const char *order,
                           size_t count) {
    for (size_t i = 0; !job->is_counting && i < count; i++)
        MSS_TRY(mss_faces_add_corner(job->context, job->mesh,
                                     (uint32_t)points[order ? (size_t)(order[i] - '0') : i]));
    return mss_faces_end_face(job->context, job->mesh);
}

static mss_status add_solid(gathering *job, const double *points, const char *faces) {
    for (mss_word rest = mss_word_of(faces), face; (face = mss_word_next(&rest, "")).length;) {
        mss_key key = {{[3] = UINT32_MAX}};
        for (size_t i = 0, place; i < face.length; i++) {
            const uint32_t point = (uint32_t)points[face.start[i] - '0'];
            for (place = i; place && key.words[place - 1] > point; place--)
                key.words[place] = key.words[place - 1];
            key.words[place] = point;
        }
        mss_key_entry *entry;
        MSS_TRY(mss_key_use(job->context, &job->shared, key, &entry));
        entry->value += job->is_counting;
        if (entry->value == 1)
            MSS_TRY(add_face(job, points, face.start, face.length));
    }
    return MSS_OK;
}

static mss_status add_cell(gathering *job, double type, const double *points, size_t count) {
    if (type == TRIANGLE || type == POLYGON || type == QUAD)
        return add_face(job, points, NULL, count);
    if (type == PIXEL && count == 4)
        return add_face(job, points, "0132", count);
    if (type >= TETRA && type <= PYRAMID && count == solids[(int)type - TETRA].points)
        return add_solid(job, points, solids[(int)type - TETRA].faces);
    for (size_t i = 0; type == TRIANGLE_STRIP && i + 2 < count; i++)
        MSS_TRY(add_face(job, points + i, i % 2 ? "102" : "012", 3));
    if (type <= POLY_LINE || type == TRIANGLE_STRIP)
        return MSS_OK;
    return MSS_FAIL(job->context, MSS_ERROR_UNSUPPORTED,
                    "the VTK file has curved cells or polyhedra; save its surface, as ParaView's "
                    "Extract Surface gives it");
}

static mss_status add_list(gathering *job, const mss_vtk_dataset *dataset, mss_vtk_cell_list list) {
    const mss_vtk_array *points = &dataset->cells[list].connectivity,
                        *offsets = &dataset->cells[list].offsets;
    for (size_t i = 0; i < points->count; i++)
        if (points->values[i] < 0 || points->values[i] >= (double)job->mesh->vertex_count)
            return MSS_VTK_DAMAGED(job->context, "its cells, which name a point that it lacks");
    size_t start = 0, cell = 0;
    for (size_t i = offsets->count && offsets->values[0] == 0; i < offsets->count; i++, cell++) {
        const double end = offsets->values[i];
        if (end < (double)start || end > (double)points->count ||
            (list == MSS_VTK_CELLS && cell >= dataset->types.count))
            return MSS_VTK_DAMAGED(job->context, "its cells");
        const double type = list == MSS_VTK_CELLS      ? dataset->types.values[cell]
                            : list == MSS_VTK_POLYGONS ? POLYGON
                                                       : TRIANGLE_STRIP;
        if ((size_t)end > start)
            MSS_TRY(add_cell(job, type, points->values + start, (size_t)end - start));
        start = (size_t)end;
    }
    return start == points->count ? MSS_OK : MSS_VTK_DAMAGED(job->context, "its cells");
}

mss_status mss_vtk_faces(mss_context *context, const mss_vtk_dataset *dataset, mss_faces *mesh) {
    for (size_t i = 0; i + 2 < dataset->points.count; i += 3)
        MSS_TRY(mss_faces_add_vertex(context, mesh, vec3_load(dataset->points.values + i)));
    gathering job = {.context = context, .mesh = mesh, .is_counting = true};
    mss_status status = add_list(&job, dataset, MSS_VTK_CELLS);
    job.is_counting = false;
    for (int list = 0; status == MSS_OK && list < MSS_VTK_LINES; list++)
        status = add_list(&job, dataset, (mss_vtk_cell_list)list);
    free(job.shared.slots);
    return status;
}
