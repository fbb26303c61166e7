/* The lines that load many templates as one mix. They are made from the templates' own comments. */
#include "base/number.h"
#include "base/vector.h"
#include "io/read/source.h"
#include "io/write/formats.h"

/* LIGGGHTS wants a different prime above 10,000 for each seed. The manual's lines use larger ones.
 */
static unsigned long next_prime(unsigned long number) {
    for (;;) {
        unsigned long divisor = 2;
        for (number++; divisor * divisor <= number && number % divisor; divisor++)
            ;
        if (divisor * divisor > number)
            return number;
    }
}

typedef struct mix {
    mss_output output;
    mss_format format;
    unsigned long seed;
    double radius;
} mix;

static void put_path(mss_output *output, const char *path) {
    const char *quote = strchr(path, ' ') ? "\"" : "";
    mss_print(output, "%s%s%s", quote, path, quote);
}

/* What lies between two marks on a line. */
static mss_word between(mss_word line, const char *start, const char *end) {
    mss_word found = mss_word_find(line, start);
    found = mss_word_after(found, MSS_MIN(strlen(start), found.length));
    found.length -= *end ? mss_word_find(found, end).length : 0;
    return found;
}

static mss_status add_template(mix *job, mss_source *source, size_t number) {
    mss_word text;
    MSS_TRY(mss_source_hold(source, &text));
    mss_word fix = mss_word_find(text, "# fix clump all ");
    fix = mss_word_take(&fix, "\n");
    const mss_word material = between(fix, " atom_type ", " spheres file "),
                   body = between(fix, " scale 1.0 type 1 ", "");
    double radius;
    const bool is_liggghts = job->format == MSS_FORMAT_LIGGGHTS;
    if (!mss_word_numbers(between(text, "# radius: ", "\n"), &radius, 1) ||
        (is_liggghts ? !material.length || !body.length : !mss_word_find(text, "\nCoords").length))
        return MSS_FAIL(source->context, MSS_ERROR_FORMAT,
                        "this is not a %s template that libmss wrote",
                        mss_format_name(job->format));
    if (strpbrk(source->path, "\"'$#&\r\n"))
        return MSS_FAIL(source->context, MSS_ERROR_ARGUMENT,
                        "a script cannot name this file; leave quotes, $, # and & out of its path");
    job->radius = MSS_MAX(job->radius, radius);
    if (is_liggghts)
        mss_print(&job->output,
                  "fix clump%zu all particletemplate/multisphere %lu atom_type %.*s spheres file ",
                  number, job->seed = next_prime(job->seed), (int)material.length, material.start);
    else
        mss_print(&job->output, "%s &\n    ", number == 1 ? "molecule mix" : "");
    put_path(&job->output, source->path);
    if (is_liggghts)
        mss_print(&job->output, " scale 1.0 type %zu %.*s\n", number, (int)body.length, body.start);
    return MSS_OK;
}

static mss_status put_mix(mix *job, const char *const *templates, size_t count) {
    mss_output *output = &job->output;
    mss_print(output, "# A mix of %zu clump%s in equal numbers, by libmss %s\n", count,
              count == 1 ? "" : "s", MSS_VERSION_STRING);
    for (size_t i = 0; i < count; i++) {
        mss_source source;
        MSS_REQUIRE(output->context, templates[i]);
        MSS_TRY(mss_source_open(output->context, templates[i], &source));
        MSS_TRY(mss_source_close(&source, add_template(job, &source, i + 1)));
    }
    if (job->format == MSS_FORMAT_LIGGGHTS) {
        mss_print(output, "fix mix all particledistribution/discrete/numberbased %lu %zu",
                  next_prime(job->seed), count);
        for (size_t i = 0; i < count; i++)
            mss_print(output, " &\n    clump%zu %s", i + 1, MSS_EXACT(1 / (double)count));
    }
    mss_print(output, "\nvariable mix_radius equal %s\n", MSS_EXACT(job->radius));
    return MSS_OK;
}

mss_status mss_mix_write(mss_context *context, const char *const *templates, size_t count,
                         mss_format format, const char *path) {
    MSS_REQUIRE(context, templates);
    MSS_REQUIRE(context, path);
    if (!count || !mss_format_entry_of(format) || !mss_format_entry_of(format)->info.mixes)
        return MSS_FAIL(context, MSS_ERROR_ARGUMENT,
                        "a mix takes one or more templates, of the lammps or the liggghts format");
    mix job = {.output = mss_output_to_path(context, path), .format = format, .seed = 10000};
    return mss_output_close(&job.output,
                            job.output.status == MSS_OK ? put_mix(&job, templates, count) : MSS_OK);
}
