/* Reads a LAMMPS molecule template, and a data file of spheres with its file of rigid bodies. */
#include "io/read/spheres.h"

/* `order` says where xx, yy, zz, yz, xz and xy are among the numbers. */
static void state_tensor(mss_stated_body *stated, const double *numbers, const int order[6]) {
    for (int k = 0; k < 9; k++)
        stated->inertia[k / 3][k % 3] = numbers[order[k % 4 ? 6 - k / 3 - k % 3 : k / 3]];
}

/* Each line of the header has its numbers, and then a keyword. */
static mss_stated_body read_header(mss_word text) {
    mss_stated_body stated = mss_nothing_stated();
    while (text.length) {
        mss_word line = mss_word_take(&text, "\n");
        double numbers[6];
        const size_t count = mss_word_numbers(line, numbers, 6);
        for (size_t i = 0; i < count; i++)
            mss_word_next(&line, "");
        const mss_word keyword = mss_word_next(&line, "#");
        if (count == 1 && mss_word_is(keyword, "mass"))
            stated.mass = numbers[0];
        if (count == 3 && mss_word_is(keyword, "com"))
            memcpy(stated.centroid, numbers, sizeof stated.centroid);
        if (count == 6 && mss_word_is(keyword, "inertia"))
            state_tensor(&stated, numbers, (int[]){0, 1, 2, 3, 4, 5});
    }
    return stated;
}

/* There is a section of numbered rows for each property. */
mss_status mss_read_molecule(mss_sphere_file *file) {
    mss_word centres = mss_after_keyword(file->text, "coords"),
             diameters = mss_after_keyword(file->text, "diameters");
    double row[4], size[2];
    while (mss_next_row(&centres, row, 4)) {
        if (!mss_next_row(&diameters, size, 2) || size[0] != row[0])
            return mss_spheres_fail_damaged(file, "LAMMPS template");
        MSS_TRY(mss_spheres_add(file, 1, (mss_sphere){{row[1], row[2], row[3]}, size[1] / 2}));
    }
    if (!file->count || mss_next_row(&diameters, size, 2))
        return mss_spheres_fail_damaged(file, "LAMMPS template");
    return mss_take_record(file, read_header(file->text), &file->list->all->clump);
}

/* A row has the id, mass, centroid, and Ixx Iyy Izz Ixy Ixz Iyz. */
static mss_status read_bodies(const mss_sphere_file *file, mss_source *source) {
    mss_word text;
    mss_stated_body stated = mss_nothing_stated();
    double count, row[11];
    MSS_TRY(mss_source_hold(source, &text));
    mss_word density = mss_word_find(text, "density:");
    mss_word_take(&density, ":");
    mss_word_numbers(density, &stated.density, 1);
    size_t found = 0;
    for (const bool is_counted = mss_next_row(&text, &count, 1);
         is_counted && mss_next_row(&text, row, 11) && mss_is_id(row[0]); found++) {
        stated.mass = row[1];
        memcpy(stated.centroid, row + 2, sizeof stated.centroid);
        state_tensor(&stated, row + 5, (int[]){0, 1, 2, 5, 4, 3});
        MSS_TRY(mss_take_listed_body(file, (int64_t)row[0], &stated));
    }
    if (found != file->list->count)
        return MSS_FAIL(
            file->context, MSS_ERROR_FORMAT,
            "it has %zu bodies for %zu clumps; check that it is whole, and of this data file",
            found, file->list->count);
    return MSS_OK;
}

static mss_status read_body_file(const mss_sphere_file *file) {
    const mss_source *data = file->source;
    char *path = NULL;
    mss_source source;
    if (data->path)
        MSS_TRY(mss_companion_path(file->context, data->path, ".data", ".rigid", &path));
    mss_status status = path ? mss_source_open(file->context, path, &source) : MSS_ERROR_IO;
    if (status == MSS_OK) {
        status = mss_source_close(&source, read_bodies(file, &source));
    } else if (status == MSS_ERROR_IO) {
        mss_warn(file->context, "no .rigid file could be opened beside the data file, so its "
                                "clumps have no true bodies");
        status = MSS_OK;
    }
    free(path);
    return status;
}

/* An atom's row has its number, type, diameter, density and centre. */
mss_status mss_read_lammps_data(mss_sphere_file *file) {
    mss_word atoms = mss_after_keyword(file->text, "atoms # sphere"),
             molecules = mss_after_keyword(file->text, "molecules");
    double row[7], owner[2];
    while (mss_next_row(&atoms, row, 7)) {
        if (!mss_next_row(&molecules, owner, 2) || owner[0] != row[0] || !mss_is_id(owner[1]))
            return MSS_FAIL(file->context, MSS_ERROR_FORMAT,
                            "the data file needs a section Molecules, with a row for each atom in "
                            "order; check that it is whole");
        MSS_TRY(mss_spheres_add(file, (int64_t)owner[1],
                                (mss_sphere){{row[4], row[5], row[6]}, row[2] / 2}));
    }
    if (!file->count || mss_next_row(&molecules, owner, 2))
        return mss_spheres_fail_damaged(file, "LAMMPS data file");
    /* A body of one sphere was given a second, hidden inside it. */
    for (mss_listed *own = file->list->all; own < file->list->all + file->list->count; own++) {
        const mss_sphere *pair = own->clump.spheres;
        own->clump.count -= own->clump.count == 2 && pair[1].radius < pair[0].radius &&
                            vec3_distance(mss_centre(pair), mss_centre(pair + 1)) == 0;
    }
    return read_body_file(file);
}
