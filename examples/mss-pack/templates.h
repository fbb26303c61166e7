/* The clumps in the files and folders that the command line names. */
#ifndef MSS_PACK_TEMPLATES_H
#define MSS_PACK_TEMPLATES_H

#include "support/path_conflicts.h"

/* Start from a zeroed one. */
/* The ending of the file that has the bonds of a CSV table. */
#define BOND_TABLE ".bonds.csv"

typedef struct template_list {
    mss_clump **all;
    size_t count, capacity;
} template_list;

/* Adds the clumps of a file, or those of a folder in the order of their names. Notes each file that
 * it reads. */
outcome read_templates(mss_context *context, const char *path, template_list *templates,
                       path_uses *paths);
void template_list_free(template_list *templates);

#endif
