/* Reads a LAMMPS data file of the atom style bpm/sphere, as this library or LAMMPS writes it. Each
 * molecule is a bonded clump. */
#include "base/number.h"
#include "io/read/spheres.h"

typedef struct reading {
    mss_sphere_file *file;
    mss_key_table rows; /* From an atom's id to its row, from 1. */
    double *masses;     /* Of each clump's spheres. */
    size_t mass_capacity;
} reading;

/* The header has a line of a count and that word. It is zero if there is none. */
static double stated_count(mss_word text, const char *what) {
    while (text.length) {
        mss_word line = mss_word_take(&text, "\n");
        double count;
        if (mss_word_numbers(line, &count, 1) == 1 && mss_word_next(&line, "").length &&
            mss_word_is(mss_word_next(&line, "#"), what))
            return count;
        if (mss_word_starts(line, "atoms"))
            break;
    }
    return 0;
}

static mss_status check_count(const mss_sphere_file *file, const char *what, size_t found) {
    const double stated = stated_count(file->text, what);
    if (stated == (double)found)
        return MSS_OK;
    return MSS_FAIL(
        file->context, MSS_ERROR_FORMAT,
        "the data file has %zu rows of %s, and its header says %s; check that it is whole", found,
        what, MSS_EXACT(stated));
}

/* The next atom may start a clump. */
static mss_status ready_next_mass(reading *job) {
    const size_t next = job->file->list->count;
    MSS_TRY(MSS_RESERVE(job->file->context, job->masses, job->mass_capacity, next + 1));
    job->masses[next] = 0;
    return MSS_OK;
}

/* A row has the id, molecule, type, diameter, density and centre. */
static mss_status read_atoms(reading *job) {
    mss_sphere_file *file = job->file;
    mss_word atoms = mss_after_keyword(file->text, "atoms # bpm/sphere");
    MSS_TRY(ready_next_mass(job));
    for (double row[8]; mss_next_row(&atoms, row, 8) && mss_is_id(row[0]) && mss_is_id(row[1]);) {
        mss_key_entry *atom;
        MSS_TRY(mss_key_use(file->context, &job->rows, mss_key_of_id((int64_t)row[0]), &atom));
        if (atom->value)
            return MSS_FAIL(file->context, MSS_ERROR_FORMAT, "two atoms have the id %s",
                            MSS_EXACT(row[0]));
        MSS_TRY(mss_spheres_add(file, (int64_t)row[1],
                                (mss_sphere){{row[5], row[6], row[7]}, row[3] / 2}));
        atom->value = (uint32_t)file->count;
        job->masses[file->places[file->count - 1].clump] += row[4] * mss_ball_volume(row[3] / 2);
        MSS_TRY(ready_next_mass(job));
    }
    return file->count ? check_count(file, "atoms", file->count)
                       : mss_spheres_fail_damaged(file, "LAMMPS data file");
}

static mss_status find_row(reading *job, double id, double *row) {
    mss_context *context = job->file->context;
    mss_key_entry *atom = NULL;
    if (mss_is_id(id))
        MSS_TRY(mss_key_use(context, &job->rows, mss_key_of_id((int64_t)id), &atom));
    if (!atom || !atom->value)
        return MSS_FAIL(context, MSS_ERROR_FORMAT, "a bond names the atom %s, and there is none",
                        MSS_EXACT(id));
    *row = atom->value;
    return MSS_OK;
}

/* A row has the id, the type and two atoms. */
static mss_status read_bonds(reading *job) {
    mss_word bonds = mss_after_keyword(job->file->text, "bonds");
    size_t count = 0;
    for (double row[4], first, second; mss_next_row(&bonds, row, 4); count++) {
        MSS_TRY(find_row(job, row[2], &first));
        MSS_TRY(find_row(job, row[3], &second));
        MSS_TRY(mss_spheres_bond(job->file, first, second));
    }
    return check_count(job->file, "bonds", count);
}

/* With no comment on its true body, a clump has the mass and the volume of its spheres. */
static mss_status read_all(reading *job) {
    mss_sphere_file *file = job->file;
    MSS_TRY(read_atoms(job));
    MSS_TRY(read_bonds(job));
    MSS_TRY(mss_take_table_bodies(file));
    for (size_t i = 0; i < file->list->count; i++) {
        mss_clump *clump = &file->list->all[i].clump;
        mss_moments spheres;
        if (mss_has_body(&clump->record))
            continue;
        MSS_TRY(mss_clump_moments(file->context, clump, &spheres));
        clump->record.density = job->masses[i] / spheres.volume;
    }
    return MSS_OK;
}

mss_status mss_read_lammps_bonded(mss_sphere_file *file) {
    reading job = {.file = file};
    const mss_status status = read_all(&job);
    free(job.rows.slots);
    free(job.masses);
    return status;
}
