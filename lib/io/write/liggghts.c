/* A LIGGGHTS multisphere file, with the command that loads it in a comment. */
#include "base/number.h"
#include "io/write/subject.h"

#include <string.h>

/* The file's name, if a LIGGGHTS script can hold it between quotes, and otherwise a stand-in. */
static const char *quotable_name(const char *path) {
    const char *name = path ? mss_file_name(path) : "";
    for (const char *byte = name; *byte; byte++)
        if ((unsigned char)*byte < ' ' || (unsigned char)*byte > '~' || strchr("\"'$#", *byte))
            return "FILE";
    return *name ? name : "FILE";
}

/* The file has no place for mass and inertia, and LIGGGHTS's own estimate is a few percent off. */
static void put_fix(mss_output *output, const mss_subject *subject) {
    const char *name = quotable_name(subject->path), *quote = strchr(name, ' ') ? "\"" : "";
    const double *moments = subject->body.principal_moments;
    mss_print(output,
              "# Paste the next line into the input script, without its first two characters.\n"
              "# fix clump all particletemplate/multisphere 15485863 atom_type 1 "
              "density constant %s ",
              MSS_EXACT(subject->options.density));
    /* LIGGGHTS takes a volume as small as a powder's in SI units for a mistake, unless told. */
    if (subject->body.volume < 1e-11)
        mss_print(output, "volume_limit %s ", mss_number_text(subject->body.volume / 1000, 1).text);
    mss_print(output,
              "nspheres %zu ntry 1000000 spheres file %s%s%s scale 1.0 type 1 mass %s "
              "inertia_tensor %s 0 0 %s 0 %s use_density\n",
              subject->member.count, quote, name, quote, MSS_EXACT(subject->body.mass),
              MSS_EXACT(moments[0]), MSS_EXACT(moments[1]), MSS_EXACT(moments[2]));
}

mss_status mss_write_liggghts(mss_output *output, const mss_subject *subject) {
    if (subject->member.count < 2)
        mss_warn(output->context, "LIGGGHTS rejects a clump of one sphere; ask for at least 2, or "
                                  "use its particletemplate/sphere");
    mss_put_body_comments(output, subject);
    put_fix(output, subject);
    mss_put_rows(output, &subject->member, ' ', false);
    return MSS_OK;
}
