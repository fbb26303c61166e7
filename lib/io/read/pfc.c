/* Reads PFC's commands that create clump templates, and that replicate each once. */
#include "io/read/spheres.h"

/* Reads the numbers that follow a word, and returns how many there are. */
static size_t numbers_after(mss_word text, const char *word, double *values, size_t most) {
    text = mss_word_find(text, word);
    return mss_word_numbers(mss_word_after(text, MSS_MIN(strlen(word), text.length)), values, most);
}

/* A packing's templates have names that end in their ids. */
static int64_t id_of(mss_word replica, int64_t otherwise) {
    mss_word_take(&replica, "'");
    mss_word name = mss_word_take(&replica, "'"), last = name;
    while (name.length)
        last = mss_word_take(&name, "_");
    int64_t id;
    return mss_word_integer(last, &id) ? id : otherwise;
}

/* Turns the template about an axis, by Rodrigues' formula, and moves it to its position. */
static mss_status place(mss_context *context, mss_word replica, mss_clump *clump) {
    mss_transform pose = {.scale = 1};
    vec3 axis = vec3_of(0, 0, 1);
    double degrees = 0;
    numbers_after(replica, " position ", pose.translation, 3);
    numbers_after(replica, " axis ", axis.at, 3);
    numbers_after(replica, " angle ", &degrees, 1);
    axis = vec3_unit(axis);
    const double cosine = cos(degrees * MSS_PI / 180), sine = sin(degrees * MSS_PI / 180);
    for (int a = 0; a < 3; a++) {
        const vec3 unit = vec3_of(a == 0, a == 1, a == 2);
        vec3_store(pose.rotation[a],
                   vec3_along(vec3_along(vec3_scale(unit, cosine), vec3_cross(unit, axis), sine),
                              axis, (1 - cosine) * axis.at[a]));
    }
    return mss_clump_transform(context, clump, &pose);
}

/* Our templates are in their principal frames, with inertia at unit density. */
static mss_stated_body stated_in(mss_word template, bool is_ours) {
    mss_stated_body stated = mss_nothing_stated();
    double moments[3];
    numbers_after(template, "volume ", &stated.volume, 1);
    const size_t count = numbers_after(template, " inertia ", moments, 3);
    if (count == 1) /* A figure has only its polar moment. */
        moments[2] = moments[0], moments[0] = moments[1] = moments[2] / 2;
    if (is_ours && count % 2)
        mss_state_moments(&stated, moments, 1 / stated.volume);
    if (is_ours)
        vec3_store(stated.centroid, vec3_of(0, 0, 0));
    return stated;
}

/* A template has the count of its pebbles, and then a line for each, with its radius first. */
static mss_status read_template(mss_sphere_file *file, mss_word text, bool is_ours,
                                double density) {
    const mss_word replica = mss_after_keyword(text, "clump replicate");
    const size_t before = file->list->count;
    const int64_t id = is_ours ? id_of(replica, (int64_t)before + 1) : (int64_t)before + 1;
    double count;
    text = mss_after_keyword(text, "pebbles");
    if (!mss_next_row(&text, &count, 1))
        return mss_spheres_fail_damaged(file, "PFC file");
    for (size_t i = 0; (double)i < count; i++) {
        double row[4] = {0};
        const size_t found = mss_word_numbers(mss_word_take(&text, "\n"), row, 4);
        file->planar |= !file->count && found == 3;
        if (found != (file->planar ? 3U : 4U))
            return mss_spheres_fail_damaged(file, "PFC file");
        MSS_TRY(mss_spheres_add(file, id, (mss_sphere){{row[1], row[2], row[3]}, row[0]}));
    }
    if (file->list->count == before)
        return MSS_FAIL(file->context, MSS_ERROR_FORMAT,
                        "a template of the PFC file is empty, or has the name of another");
    mss_stated_body stated = stated_in(text, is_ours);
    stated.density = density;
    numbers_after(replica, " density ", &stated.density, 1);
    mss_clump *clump = &file->list->all[before].clump;
    MSS_TRY(mss_take_body(file->context, &stated, clump));
    return is_ours && replica.length ? place(file->context, replica, clump) : MSS_OK;
}

mss_status mss_read_pfc(mss_sphere_file *file) {
    static const char start[] = "clump template create";
    mss_word title = mss_after_keyword(file->text, "; by libmss");
    title = mss_word_take(&title, "\n");
    title.length -= title.length > 0; /* Its full stop. */
    double density = NAN;
    numbers_after(title, " density ", &density, 1);
    for (mss_word rest = mss_after_keyword(file->text, start); rest.length;) {
        const mss_word next = mss_after_keyword(rest, start);
        MSS_TRY(read_template(file, (mss_word){rest.start, (size_t)(next.start - rest.start)},
                              title.length, density));
        rest = next;
    }
    return MSS_OK;
}
