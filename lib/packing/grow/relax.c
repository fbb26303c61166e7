/* Minimises the overlap energy by L-BFGS, and keeps the lists of pairs fresh enough for it. */
#include "packing/grow/relax.h"

#include "base/parallel.h"
#include "base/quaternion.h"

#include <string.h>

/* No sphere moves by more than this share of its grain's thickness in a step, lest one grain pass
 * into another. */
#define LONGEST_STEP 0.5

/* The lists are made anew when this share of the grains has strayed from its half of the skin. A
 * contact that is missed meanwhile only costs time, as the last word is on fresh lists. */
#define MOST_STRAYS 0.3
#define RUNAWAY 0.75 /* Or when one has strayed by this share of its thickness. */

/* The skin follows the pace of the grains, so that the lists last about so many steps. */
#define THINNEST_SKIN 0.005
enum { STEPS_PER_LIST = 20 };

/* Faces of a shape that meet at this angle count as one wall, for each unit of the deepest overlap.
 * Looking for further faces is the dearest part of the lists, and matters only near the end. */
#define WALL_ANGLE 0.01
#define WIDEST_WALL_ANGLE 0.5

/* A step that leads uphill is cut by this share, at most so many times. */
#define RETREAT 0.6
enum { MOST_RETREATS = 4 };

typedef struct descent {
    mss_relaxer *relaxer;
    mss_bed *bed;
    double retreat; /* The share of the last step to take back, or 0 to take a new one. */
    int age;        /* Of the lists, in steps. */
    double strays;
    bool has_runaway;
} descent;

static void move_grain(const descent *job, size_t grain) {
    const mss_bed *bed = job->bed;
    const mss_grain_state *state = &bed->states[grain];
    const mss_form *form = mss_bed_form(bed, grain);
    const double reach = mss_bed_reach(bed, grain);
    float *step = job->relaxer->solver.step + MSS_GRAIN_UNKNOWNS * grain;
    const vec3 move = vec3_scale(vec3_of(step[0], step[1], step[2]), state->move_unit),
               turn = vec3_scale(vec3_of(step[3], step[4], step[5]), state->turn_unit);
    const double length = vec3_length(move) + vec3_length(turn) * reach * form->longest_arm,
                 longest = LONGEST_STEP * reach * form->thickness;
    const double kept = job->retreat > 0   ? 1 - job->retreat
                        : length > longest ? longest / length
                                           : 1,
                 taken = job->retreat > 0 ? -job->retreat : kept;
    for (int i = 0; i < MSS_GRAIN_UNKNOWNS && kept < 1; i++)
        step[i] *= (float)kept;
    mss_grain_pose *pose = &bed->poses[grain];
    vec3_store(pose->centroid, vec3_along(vec3_load(pose->centroid), move, taken));
    if (form->longest_arm > 0)
        mss_quaternion_turn(pose->quaternion, vec3_scale(turn, taken));
    mss_bed_place(bed, grain);
}

static double travel_of(const mss_bed *bed, size_t grain) {
    const mss_grain_pose *pose = &bed->poses[grain];
    const mss_grain_state *state = &bed->states[grain];
    return vec3_distance(vec3_load(pose->centroid), state->anchor) +
           mss_quaternion_travel(pose->quaternion, state->anchor_quaternion) *
               mss_bed_reach(bed, grain) * mss_bed_form(bed, grain)->longest_arm;
}

static void move_chunk(void *shared, size_t chunk, int worker) {
    (void)worker;
    const descent *job = shared;
    const mss_bed *bed = job->bed;
    bool has_runaway = false;
    size_t strays = 0;
    for (size_t i = chunk * MSS_CHUNK; i < mss_chunk_end(bed, chunk); i++) {
        move_grain(job, i);
        const double beyond = travel_of(bed, i) - bed->skin / 2;
        strays += beyond > 0;
        has_runaway |= beyond > RUNAWAY * mss_bed_reach(bed, i) * mss_bed_form(bed, i)->thickness;
    }
    bed->chunks[chunk].has_runaway = has_runaway;
    bed->chunks[chunk].strays = strays;
}

static void load_chunk(void *shared, size_t chunk, int worker) {
    (void)worker;
    const descent *job = shared;
    MSS_DISPATCH(job->bed->context, mss_find_forces)
    (job->bed, chunk, job->relaxer->solver.gradient);
}

static void evaluate(descent *job) {
    const mss_bed *bed = job->bed;
    mss_parallel_for(bed->context, bed->threads, mss_chunk_count(bed), load_chunk, job);
    mss_stress sum = {.energy = 0};
    for (const mss_chunk *chunk = bed->chunks; chunk < bed->chunks + mss_chunk_count(bed);
         chunk++) {
        sum.energy += chunk->stress.energy;
        sum.virial += chunk->stress.virial;
        sum.overlap = fmax(sum.overlap, chunk->stress.overlap);
    }
    job->relaxer->stress = sum;
}

static void move(descent *job, double retreat) {
    const mss_bed *bed = job->bed;
    job->retreat = retreat;
    mss_parallel_for(bed->context, bed->threads, mss_chunk_count(bed), move_chunk, job);
    job->strays = 0, job->has_runaway = false;
    for (const mss_chunk *chunk = bed->chunks; chunk < bed->chunks + mss_chunk_count(bed);
         chunk++) {
        job->has_runaway |= chunk->has_runaway;
        job->strays += (double)chunk->strays / (double)bed->count;
    }
    evaluate(job);
}

/* One step, which is shortened until it leads downhill. */
static void descend(descent *job) {
    mss_relaxer *relaxer = job->relaxer;
    const double before = relaxer->stress.energy;
    mss_lbfgs_propose(&relaxer->solver);
    move(job, 0);
    for (int i = 0; i < MOST_RETREATS && relaxer->stress.energy > before; i++)
        move(job, RETREAT);
    if (relaxer->stress.energy > before)
        mss_lbfgs_forget(&relaxer->solver);
    else
        mss_lbfgs_learn(&relaxer->solver);
    job->age++;
}

static bool has_outrun_lists(const descent *job) {
    return job->strays > MOST_STRAYS || job->has_runaway;
}

static mss_status renew_lists(descent *job) {
    mss_bed *bed = job->bed;
    if (job->age > STEPS_PER_LIST && !has_outrun_lists(job))
        bed->skin *= 0.7;
    else if (job->age < STEPS_PER_LIST && has_outrun_lists(job))
        bed->skin *= 1.5;
    bed->skin = MSS_CLAMP(bed->skin, THINNEST_SKIN, bed->thickest_skin);
    bed->wall_angle =
        MSS_CLAMP(WALL_ANGLE * job->relaxer->stress.overlap, WALL_ANGLE / 10, WIDEST_WALL_ANGLE);
    job->age = 0, job->strays = 0, job->has_runaway = false;
    MSS_TRY(mss_bed_list_pairs(bed));
    evaluate(job);
    return MSS_OK;
}

mss_status mss_relax_bed(mss_relaxer *relaxer, mss_effort effort) {
    descent job = {.relaxer = relaxer, .bed = relaxer->bed};
    const mss_stress *stress = &relaxer->stress;
    /* Grains that have been removed must leave no gradient behind. */
    memset(relaxer->solver.gradient, 0, relaxer->solver.size * sizeof *relaxer->solver.gradient);
    mss_lbfgs_forget(&relaxer->solver);
    MSS_TRY(renew_lists(&job));
    double earlier = stress->energy;
    for (int step = 1; step <= effort.most_steps && stress->overlap > effort.overlap; step++) {
        MSS_TRY(mss_progress(job.bed->context, relaxer->phase, relaxer->fraction));
        descend(&job);
        if (mss_is_clear(relaxer) || has_outrun_lists(&job) || job.age > 3 * STEPS_PER_LIST)
            MSS_TRY(renew_lists(&job));
        if (step % effort.window == 0) {
            if (fabs(stress->energy - earlier) < effort.gain * earlier)
                break;
            earlier = stress->energy;
        }
    }
    return MSS_OK;
}
