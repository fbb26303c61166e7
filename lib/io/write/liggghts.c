/* A LIGGGHTS multisphere file, with the command that loads it in a comment. */
#include "base/number.h"
#include "io/write/request.h"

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
static void put_fix(mss_output *output, const mss_write_request *request) {
    const char *name = quotable_name(request->path), *quote = strchr(name, ' ') ? "\"" : "";
    const double *moments = request->body.principal_moments;
    mss_print(output,
              "# Paste the next line into the input script, without its first two characters.\n"
              "# fix clump all particletemplate/multisphere 15485863 atom_type 1 "
              "density constant %s ",
              MSS_EXACT(request->options.density));
    /* LIGGGHTS takes a volume as small as a powder's in SI units for a mistake, unless told. */
    if (request->body.volume < 1e-11)
        mss_print(output, "volume_limit %s ", mss_number_text(request->body.volume / 1000, 1).text);
    mss_print(output,
              "nspheres %zu ntry 1000000 spheres file %s%s%s scale 1.0 type 1 mass %s "
              "inertia_tensor %s 0 0 %s 0 %s use_density\n",
              request->member.count, quote, name, quote, MSS_EXACT(request->body.mass),
              MSS_EXACT(moments[0]), MSS_EXACT(moments[1]), MSS_EXACT(moments[2]));
}

mss_status mss_write_liggghts(mss_output *output, const mss_write_request *request) {
    if (request->member.count < 2)
        mss_warn(output->context, "LIGGGHTS rejects a clump of one sphere; ask for at least 2, or "
                                  "use its particletemplate/sphere");
    mss_put_body_comments(output, request);
    put_fix(output, request);
    mss_put_rows(output, &request->member, ' ', false);
    return MSS_OK;
}
