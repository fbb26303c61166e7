/* Doubles as text, the same in every locale. */
#ifndef MSS_BASE_NUMBER_H
#define MSS_BASE_NUMBER_H

typedef struct mss_number {
    char text[40];
} mss_number;

/* As printf's %g with that many digits. With 0 digits, enough to read back the same double. */
mss_number mss_number_text(double value, int digits);

/* For a %s. The text lasts to the end of the statement. */
#define MSS_NUMBER(value) (mss_number_text(value, 6).text)
#define MSS_EXACT(value) (mss_number_text(value, 0).text)

#endif
