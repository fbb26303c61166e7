/* A generator's fields as NumPy arrays and VTK images, written as the planes arrive. */
#include "base/number.h"
#include "generate/generator.h"
#include "io/write/formats.h"
#include "io/write/npy.h"
#include "io/write/text.h"

#include <string.h>

enum { SLAB_VOXELS = 1 << 23 };

typedef struct field_file {
    mss_output output;
    const int *shape;
    size_t plane_size;
    int thickness; /* Of a slab, in planes. */
    double *slab;
} field_file;

static mss_status put_plane(void *state, int x, const double *values) {
    field_file *file = state;
    (void)x;
    for (size_t i = 0; i < file->plane_size; i++)
        mss_put_double(&file->output, values[i]);
    return file->output.status;
}

static mss_status write_npy(field_file *file, const mss_generator *generator,
                            mss_quantity quantity) {
    mss_put_npy_header(
        &file->output, "<f8",
        (size_t[]){(size_t)file->shape[0], (size_t)file->shape[1], (size_t)file->shape[2]},
        mss_generator_grid(generator)->solid.planar);
    return mss_generator_planes(file->output.context, generator, quantity, put_plane, file);
}

/* VTK has x fastest, so planes are gathered into slabs and each is turned into a piece of the
 * image. Most grids are one slab. */
static mss_status gather_plane(void *state, int x, const double *values) {
    field_file *file = state;
    const size_t planes = (size_t)(x % file->thickness) + 1, size = file->plane_size;
    memcpy(file->slab + (planes - 1) * size, values, size * sizeof *values);
    if (planes < (size_t)file->thickness && x + 1 < file->shape[0])
        return MSS_OK;

    mss_put_little_endian(&file->output, (uint64_t)planes * size * sizeof *values, 8);
    for (size_t z = 0; z < (size_t)file->shape[2]; z++)
        for (size_t at = z; at < size; at += (size_t)file->shape[2])
            for (size_t plane = 0; plane < planes; plane++)
                mss_put_double(&file->output, file->slab[plane * size + at]);
    return file->output.status;
}

/* The image's points are the voxels' centres. */
static void put_geometry(mss_output *output, const mss_grid *grid) {
    const int *shape = grid->solid.shape;
    const vec3 first = mss_grid_to_world(grid, vec3_of(0, 0, 0));
    mss_print(output, "<ImageData WholeExtent=\"0 %d 0 %d 0 %d\" Origin=\"", shape[0] - 1,
              shape[1] - 1, shape[2] - 1);
    mss_put_numbers(output, first.at, 3, " ");
    const mss_number step = mss_number_text(grid->voxel_size, 0);
    mss_print(output, "\" Spacing=\"%s %s %s\" Direction=\"", step.text, step.text, step.text);
    for (int i = 0; i < 9; i++)
        mss_print(output, "%s%s", i ? " " : "", MSS_EXACT(grid->axes[i % 3].at[i / 3]));
    mss_print(output, "\">\n");
}

static void put_pieces(field_file *file, const char *name) {
    const int *shape = file->shape;
    unsigned long long offset = 0;
    for (int x = 0; x < shape[0]; x += file->thickness) {
        const int planes = MSS_MIN(file->thickness, shape[0] - x);
        mss_print(&file->output,
                  "<Piece Extent=\"%d %d 0 %d 0 %d\">\n<PointData Scalars=\"%s\">\n"
                  "<DataArray type=\"Float64\" Name=\"%s\" format=\"appended\" offset=\"%llu\"/>\n"
                  "</PointData>\n</Piece>\n",
                  x, x + planes - 1, shape[1] - 1, shape[2] - 1, name, name, offset);
        offset += sizeof(uint64_t) + (uint64_t)planes * file->plane_size * sizeof(double);
    }
}

static mss_status write_vti(field_file *file, const mss_generator *generator,
                            mss_quantity quantity) {
    static const char *const names[] = {"target_distance", "clump_distance", "residual",
                                        "masked_residual"};
    mss_output *output = &file->output;
    file->thickness = (int)MSS_CLAMP(SLAB_VOXELS / file->plane_size, 1, (size_t)file->shape[0]);
    MSS_TRY(MSS_ALLOCATE(output->context, file->slab, (size_t)file->thickness * file->plane_size));
    mss_print(output, "<?xml version=\"1.0\"?>\n<VTKFile type=\"ImageData\" version=\"1.0\" "
                      "byte_order=\"LittleEndian\" header_type=\"UInt64\">\n");
    put_geometry(output, mss_generator_grid(generator));
    put_pieces(file, names[quantity]);
    mss_print(output, "</ImageData>\n<AppendedData encoding=\"raw\">\n_");
    MSS_TRY(mss_generator_planes(output->context, generator, quantity, gather_plane, file));
    mss_print(output, "\n</AppendedData>\n</VTKFile>\n");
    return MSS_OK;
}

mss_status mss_generator_write(mss_context *context, const mss_generator *generator,
                               mss_quantity quantity, const char *path) {
    MSS_REQUIRE(context, generator);
    MSS_REQUIRE(context, path);
    if ((unsigned)quantity > MSS_QUANTITY_MASKED_RESIDUAL)
        return MSS_FAIL(context, MSS_ERROR_ARGUMENT, "there is no quantity number %d",
                        (int)quantity);
    const bool npy = mss_has_extension(path, ".npy");
    if (!npy && !mss_has_extension(path, ".vti")) {
        mss_set_error(context, "a field's file must end in .npy or .vti");
        mss_prefix_error(context, path);
        return MSS_ERROR_ARGUMENT;
    }

    const int *shape = mss_generator_grid(generator)->solid.shape;
    field_file file = {.output = mss_output_to_path(context, path),
                       .shape = shape,
                       .plane_size = (size_t)shape[1] * (size_t)shape[2]};
    mss_status status = file.output.status;
    if (status == MSS_OK)
        status = (npy ? write_npy : write_vti)(&file, generator, quantity);
    free(file.slab);
    return mss_output_close(&file.output, status);
}
