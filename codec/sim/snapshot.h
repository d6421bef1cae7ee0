/* A snapshot: the raw records of the card's files that we use. It is also the content of a card image. */
#pragma once

#include "base/list.h"

/* A path is upper-case hex from the MF down, with an application written as its whole AID:
 * "3F00/7F10/5F3A/4F3A", "3F00/A0000000871002FFFFFFFF8907090000/6F38". */
#define PATH_MF "3F00"
#define PATH_ICCID "3F00/2FE2"
#define PATH_DIR "3F00/2F00"
#define PATH_TELECOM "3F00/7F10"
#define PATH_GSM "3F00/7F20"

enum file_structure {
    FILE_TRANSPARENT,
    FILE_LINEAR_FIXED,
    FILE_CYCLIC,
};

/* What must be presented before an operation, whether the card says so in the FCP or in EF_ARR. */
enum access {
    ACCESS_ALWAYS,
    ACCESS_PIN,
    ACCESS_PIN2,
    ACCESS_ADM,
    ACCESS_NEVER,
    ACCESS_UNKNOWN, /* the card's rule could not be read; assume the standard's */
};

/* An elementary file. */
struct sim_file {
    const char *path;
    enum file_structure structure;
    uint8_t sfi; /* 0: none */
    enum access read, update;
    bool is_deactivated;             /* "invalidated" on a 2G SIM */
    size_t record_len, record_count; /* a transparent file is one record */
    uint8_t *data;                   /* every record; NULL if deactivation or the access rule kept us out */
};

struct sim_files LIST_OF(struct sim_file);

/* A file that the card does not have is not listed. */
struct snapshot {
    bool is_2g; /* TS 51.011, class A0 */
    struct sim_files files;
};

/* NULL if the file is not listed. */
struct sim_file *snapshot_find(const struct snapshot *snapshot, const char *path);

/* The file `fid` of the directory at `directory`, or NULL. */
struct sim_file *snapshot_find_in(const struct snapshot *snapshot, const char *directory, uint16_t fid);

/* A copy that shares nothing with the original. */
struct snapshot snapshot_copy(struct arena *mem, const struct snapshot *original);

/* Record `number`, counted from 1. Empty if the file is NULL or unread, or has no such record. */
struct bytes sim_file_record(const struct sim_file *file, size_t number);

/* Where to write a record that the file has. */
uint8_t *sim_file_place(const struct sim_file *file, size_t number);

/* The value of EF_PSC, EF_CC or EF_PUID; 0 if the file is NULL or unread. */
uint32_t sim_file_counter(const struct sim_file *file);

/* The content of a transparent file. Empty if it is not listed, or unread. */
struct bytes snapshot_content(const struct snapshot *snapshot, const char *path);
