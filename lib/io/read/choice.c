/* Matches the names of a file's arrays, and lists them when the choice is not clear. */
#include "io/read/choice.h"

bool mss_choice_offer(mss_choice *choice, mss_word name) {
    const size_t used = strlen(choice->names);
    snprintf(choice->names + used, sizeof choice->names - used, "%s%s", used ? ", " : "",
             MSS_QUOTE(name));
    if (choice->options->array_name) {
        /* A struct's name stands for its fields. */
        const size_t length = strlen(choice->options->array_name);
        if (length > name.length || memcmp(name.start, choice->options->array_name, length) != 0 ||
            (length < name.length && name.start[length] != '.'))
            return false;
    }
    return ++choice->matches == 1;
}

mss_status mss_choice_settle(mss_context *context, const mss_choice *choice) {
    if (!*choice->names && choice->options->planar)
        return MSS_FAIL(context, MSS_ERROR_FORMAT,
                        "the file holds no two-dimensional array of numbers");
    if (!*choice->names)
        return MSS_FAIL_ADVISING(
            context, MSS_ERROR_FORMAT, MSS_REMEDY_PLANAR,
            "the file holds no three-dimensional array of numbers; save one, or fit "
            "discs to an image");
    if (!choice->matches)
        return MSS_FAIL(context, MSS_ERROR_FORMAT, "the file has no volume named %s; it has %s",
                        MSS_QUOTE(mss_word_of(choice->options->array_name)), choice->names);
    if (choice->matches > 1)
        return MSS_FAIL_ADVISING(context, MSS_ERROR_FORMAT, MSS_REMEDY_ARRAY_NAME,
                                 "the file holds several volumes, %s; name one", choice->names);
    return MSS_OK;
}
