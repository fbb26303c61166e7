/* Gives each input a name that depends only on the list of inputs. The first with a base name keeps
 * it, and later ones get -2, -3 and so on. Letter case makes no difference, as it makes none to
 * many file systems. */
#include "batch/particle_list.h"
#include "support/system.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef struct stem {
    char *text;
    size_t index;
} stem;

static int compare_texts(const void *first, const void *second) {
    return strcasecmp(((const stem *)first)->text, ((const stem *)second)->text);
}

static int compare_stems(const void *first, const void *second) {
    const stem *a = first, *b = second;
    const int order = compare_texts(a, b);
    return order ? order : (a->index > b->index) - (a->index < b->index);
}

/* Names that the summaries have, or that another particle's file could have. */
static bool is_reserved(const char *text) {
    return strcasecmp(text, "summary") == 0 || strncasecmp(text, "summary.", 8) == 0 ||
           mss_format_from_path(text) != MSS_FORMAT_AUTO;
}

/* Uses the next number that gives no input's own base name. */
static char *numbered(const stem *stems, size_t count, const char *text, size_t *number) {
    for (;;) {
        const stem candidate = {.text = text_of("%s-%zu", text, ++*number)};
        if (!bsearch(&candidate, stems, count, sizeof *stems, compare_texts))
            return candidate.text;
        free(candidate.text);
    }
}

/* The name must not hide its files, nor stand for a folder as ".." does. */
static char *visible_stem(const char *path) {
    char *whole = file_stem(path);
    const char *rest = whole + strspn(whole, ".");
    char *text = text_of("%s", *rest && !is_standard(path) ? rest : "particle");
    free(whole);
    return text;
}

void particle_list_name_files(particle_list *particles) {
    const size_t count = particles->count;
    stem *stems = allocate(count, sizeof *stems);
    for (size_t i = 0; i < count; i++)
        stems[i] = (stem){visible_stem(particles->entries[i].path), i};
    qsort(stems, count, sizeof *stems, compare_stems);
    for (size_t i = 0, number = 1; i < count; i++) {
        const bool repeated = i && compare_texts(&stems[i - 1], &stems[i]) == 0;
        if (!repeated)
            number = 1;
        particles->entries[stems[i].index].name =
            repeated || is_reserved(stems[i].text) ? numbered(stems, count, stems[i].text, &number)
                                                   : text_of("%s", stems[i].text);
    }
    for (size_t i = 0; i < count; i++)
        free(stems[i].text);
    free(stems);
}
